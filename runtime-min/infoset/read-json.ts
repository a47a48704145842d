import type { LimitOptions } from "../core/options.js";
import { readDocument, unicodeDecoding } from "./decoding.js";
import type { ElementInfo } from "./description.js";
import { JsonInfosetParser } from "./json-parser.js";
import { QuickJsonReader } from "./quick/json-reader.js";
import { infosetFromNodes } from "./read-nodes.js";

const quickJsonReader = /* @__PURE__ */ new QuickJsonReader();

/** Reads an infoset from JSON. Throws an unparse error if it does not fit the schema. */
export function infosetFromJson(
  root: ElementInfo,
  json: string | Uint8Array,
  options?: LimitOptions,
): unknown {
  const value = quickJsonReader.readDocument(root, json, options);
  if (value !== undefined) return value;
  return infosetFromNodes(
    root,
    readDocument(json, unicodeDecoding, new JsonInfosetParser(options)),
  );
}
