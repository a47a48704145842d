import type { DfdlError } from "../../runtime-min/core/errors.js";
import { hexFromBytes } from "../../runtime-min/values/hex.js";
import type { RowModel, SchemaPlace, ViewModel } from "./model.js";
import {
  formatName,
  formatOmission,
  formatValue,
  remarksOn,
  walkSteps,
  type Entry,
} from "./step-text.js";
import type { DataBuffer, Explanation, Step } from "./steps.js";

export interface ViewModelOptions {
  /** Generated code knows a file by its last name alone. This gives the one that steps use. */
  readonly fileOf?: (error: DfdlError) => string | undefined;
}

/** More would take long to put in hex, and in the end not fit a string. */
const maxValueBytes = 0x800000;

function wholeValueOf({ value }: Step): Pick<RowModel, "wholeValue" | "charactersLeftOut"> {
  if (value === undefined || value === null) return {};
  if (!(value instanceof Uint8Array)) return { wholeValue: String(value) };
  const wholeValue = hexFromBytes(value.subarray(0, maxValueBytes));
  const charactersLeftOut = value.length * 2 - wholeValue.length;
  return charactersLeftOut ? { wholeValue, charactersLeftOut } : { wholeValue };
}

/** A step that failed reaches as far as its children do. */
function endOf({ bitPosition, lengthInBits, buffer, children }: Step): number {
  if (lengthInBits !== undefined) return bitPosition + lengthInBits;
  const last = children.findLast((child) => child.buffer === buffer);
  return Math.max(bitPosition, last ? endOf(last) : 0);
}

export function viewModelOf(
  { root, error, validationErrors, warnings }: Omit<Explanation, "sources">,
  { fileOf }: ViewModelOptions = {},
): ViewModel {
  const buffers = new Map<DataBuffer, number>([[root.buffer, 0]]);
  function numberOf(buffer: DataBuffer): number {
    if (!buffers.has(buffer)) buffers.set(buffer, buffers.size);
    return buffers.get(buffer)!;
  }

  function bitsOf(step: Step): RowModel["bits"] {
    const { buffer, bitPosition: start, isLeastSignificantBitFirst } = step;
    return { buffer: numberOf(buffer), start, end: endOf(step), isLeastSignificantBitFirst };
  }

  function placeOf({ location }: Step, own?: DfdlError): SchemaPlace {
    const isSameFile = location.file.split(/[\\/]/).at(-1) === own?.schemaFile;
    const file = own && (isSameFile ? location.file : fileOf?.(own));
    return file ? { file, line: own.schemaLine! } : { file: location.file, line: location.line };
  }

  function omissionRow({ step, parent, depth }: Entry): RowModel {
    const before = parent!.children[parent!.children.indexOf(step) - 1];
    const start = before ? endOf(before) : parent!.buffer === step.buffer ? parent!.bitPosition : 0;
    const bits = { buffer: numberOf(step.buffer), start, end: Math.max(start, step.bitPosition) };
    return { kind: "omission", depth, serial: step.serial, name: formatOmission(step), bits };
  }

  function failureRow({ step, finding, depth }: Entry): RowModel {
    const own = (finding ?? step.failure!).error;
    const row = {
      kind: "failure",
      depth,
      serial: step.serial,
      name: own.reason,
      schema: placeOf(step, own),
    } as const;
    const whole = bitsOf(step);
    if (finding) return { ...row, severity: finding.kind, bits: whole };
    const { isCause, buffer, bitPosition: start } = step.failure!;
    const isAtStep = buffer === step.buffer && start === whole.start;
    const bits = isAtStep ? whole : { buffer: numberOf(buffer), start, end: start };
    return { ...row, severity: isCause ? "cause" : "backtracked", bits };
  }

  function stepRow({ step, parent, depth }: Entry): RowModel {
    const { kind, name, index, outcome, isHidden, isCalculated, isSimple, serial } = step;
    return {
      ...{ kind: "step", depth, serial, name: formatName(step) },
      step: { kind, name, index, outcome, isHidden, isCalculated, isSimple },
      value: formatValue(step),
      ...wholeValueOf(step),
      remarks: remarksOn(step, parent),
      bits: bitsOf(step),
      schema: placeOf(step),
    };
  }

  const makers = { omission: omissionRow, step: stepRow, failure: failureRow, finding: failureRow };
  const rows = Array.from(walkSteps(root), (entry) => makers[entry.kind](entry));
  if (error?.leftOver && !rows.some(({ severity }) => severity === "cause")) {
    const start = error.byteOffset! * 8 + error.bitOffset!;
    const bits = { buffer: 0, start, end: root.buffer.bytes.length * 8 };
    const { serial } = root;
    rows.push({ kind: "failure", depth: 0, serial, name: error.reason, severity: "cause", bits });
  }
  return {
    error: error?.message,
    invalidCount: validationErrors.length,
    warningCount: warnings.length,
    rows,
    buffers: Array.from(buffers.keys(), ({ layer, bytes }) => {
      const name = layer === undefined ? "data" : `decoded by the layer ${layer}`;
      return { name, length: bytes.length, bytes };
    }),
  };
}
