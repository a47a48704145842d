import type { LimitOptions } from "../options.js";
import type { ElementInfo } from "./description.js";
import { decodeInfosetDocument } from "./document.js";
import { parseInfosetJson } from "./json-parser.js";
import { infosetFromNodes } from "./read-nodes.js";

/** Reads an infoset from JSON. Throws an unparse error if it does not fit the schema. */
export function infosetFromJson(
  root: ElementInfo,
  json: string | Uint8Array,
  options?: LimitOptions,
): unknown {
  return infosetFromNodes(root, parseInfosetJson(decodeInfosetDocument(json), options));
}
