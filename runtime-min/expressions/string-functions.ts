import { countEncodedCharacters } from "../charsets/code-units.js";

const highSurrogate = /[\ud800-\udbff]/;

export function countCodePoints(text: string): number {
  return countEncodedCharacters(text);
}

/** Positions count code points from 1, and are rounded. NaN selects nothing. */
export function substringAt(text: string, start: number, length?: number): string {
  const first = Math.round(start) - 1;
  const end = length === undefined ? Infinity : first + Math.round(length);
  const from = Math.max(first, 0);
  if (!(from < end)) return "";
  if (!highSurrogate.test(text)) return text.slice(from, end);
  return Array.from(text).slice(from, end).join("");
}

export function substringBefore(text: string, mark: string): string {
  return text.slice(0, Math.max(text.indexOf(mark), 0));
}

export function substringAfter(text: string, mark: string): string {
  const index = text.indexOf(mark);
  return index < 0 ? "" : text.slice(index + mark.length);
}

export function stringContains(text: string, part: string): boolean {
  return text.includes(part);
}

export function stringStartsWith(text: string, part: string): boolean {
  return text.startsWith(part);
}

export function stringEndsWith(text: string, part: string): boolean {
  return text.endsWith(part);
}

export function stringUpperCase(text: string): string {
  return text.toUpperCase();
}

export function stringLowerCase(text: string): string {
  return text.toLowerCase();
}
