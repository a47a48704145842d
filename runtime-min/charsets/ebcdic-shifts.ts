import { progressOf } from "../core/progress.js";
import { WIDTH_SHIFT } from "./charset.js";
import type { Shifts } from "./shifts.js";

/*
 * No double-byte character holds a control byte. So one ends a run that was left open, and a lost
 * shift code spoils no more than its line.
 */

export const SHIFT_OUT = 0x0e;
export const SHIFT_IN = 0x0f;

export function isShiftCode(byte: number): boolean {
  return byte === SHIFT_OUT || byte === SHIFT_IN;
}

export function isControlByte(byte: number): boolean {
  return byte < 0x40;
}

export const ebcdicShifts: Shifts = {
  isInRun(bytes, end, read) {
    if (read >> WIDTH_SHIFT <= 8) return false;
    const last = bytes[end / 8 - 1]!;
    return isControlByte(last) ? last === SHIFT_OUT : bytes[end / 8 - 2] !== SHIFT_IN;
  },
  isShiftAt: (bytes, position) => isShiftCode(bytes[position / 8]!),
  fills: (bytes, start, end) => bytes.subarray(start / 8, Math.floor(end / 8)).every(isShiftCode),
  scan(data, start, scope) {
    const { bytes } = data;
    const progress = data.progress?.scan;
    const resumes = progress?.start === start && !data.starved;
    if (progress) data.progress!.scan = undefined;
    let isInRun = resumes && progress.isInRun === true;
    let at = (resumes ? progress.reached : start) / 8;
    const end = Math.floor(data.limit / 8);
    for (; at < end; at++) {
      const byte = bytes[at]!;
      if (isInRun && !isControlByte(byte)) continue;
      const mayStart = scope.firstBytes[byte] !== 0;
      if (mayStart && (scope.matchAny(data, at * 8) > at * 8 || data.starved)) break;
      isInRun = byte === SHIFT_OUT;
    }
    if (at >= end) data.touchEnd();
    if (data.starved) progressOf(data).scan = { start, reached: at * 8, isInRun };
    return at * 8;
  },
};
