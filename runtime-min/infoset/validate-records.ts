import { movedError, type DfdlError } from "../core/errors.js";
import type { ElementInfo } from "./description.js";
import { routeOfKeys, withRecords } from "./envelope.js";
import { validateInfoset } from "./validate.js";

/** Validates a document whose records are never all there at once. */
export interface RecordValidator {
  /** `number` counts from 1. */
  record(record: unknown, number: number, isInput?: boolean): DfdlError[];
  /** All but the records, of which there were `count`. */
  envelope(document: unknown, count: number, isInput?: boolean): DfdlError[];
}

export function recordValidator(root: ElementInfo, keys: readonly string[]): RecordValidator {
  const route = routeOfKeys(root, keys);
  const element = route.at(-1)!;
  const path = [root, ...route].map(({ name }) => `/${name}`).join("");
  const hasOneArray = route.every((each) => each === element || !each.array);
  return {
    record: (record, number, isInput) =>
      validateInfoset(element, record, isInput).map((error) =>
        movedError(error, {
          path:
            path + (hasOneArray ? `[${number}]` : "") + error.path!.slice(element.name.length + 1),
        }),
      ),
    envelope(document, count, isInput) {
      if (count === 0 || !hasOneArray) return validateInfoset(root, document, isInput);
      const items: unknown[] = [];
      return validateInfoset(root, withRecords(document, keys, items), isInput, { items, count });
    },
  };
}
