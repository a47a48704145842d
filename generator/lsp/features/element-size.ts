import { constantLengthInBits } from "../../analysis/constant-length.js";
import { fixedLengthInBits } from "../../terms/length.js";
import type { ComplexType, ElementTerm, Length } from "../../terms/term.js";

function counted(count: number, unit: string): string {
  return `${count} ${unit}${count === 1 ? "" : "s"}`;
}

function inUnits(bits: number): string {
  return bits % 8 === 0 ? counted(bits / 8, "byte") : counted(bits, "bit");
}

function describeLength(length: Length, isComplex: boolean): string {
  switch (length.kind) {
    case "fixed": {
      const bits = fixedLengthInBits(length);
      return bits === undefined
        ? counted(length.count, "character")
        : `${inUnits(bits)} of content`;
    }
    case "expression":
      return `variable, given by \`${length.count.source.text.trim().replace(/\s+/g, " ")}\``;
    case "prefixed": {
      const bits = constantLengthInBits(length.prefix);
      return `variable, given by a prefix${bits === undefined ? "" : ` of ${inUnits(bits)}`}`;
    }
    case "pattern":
      return "variable, as much as its pattern matches";
    case "varint":
      return `variable, from 1 to ${counted(length.maxBytes, "byte")}`;
    case "endOfParent":
      return "variable, the rest of its parent";
    case "delimited":
    case "implicit":
      return isComplex ? "variable, as its children need" : "variable, up to a delimiter";
  }
}

/** Without what an element of the type may add. */
export function sizeOfType({ group }: ComplexType): string {
  const bits = constantLengthInBits(group);
  return bits === undefined ? describeLength({ kind: "implicit" }, true) : inUnits(bits);
}

/** Of one occurrence. A size that is constant counts the delimiters too. */
export function sizeOf(element: ElementTerm): string {
  const { content } = element;
  if (content.kind === "calculated") return "none, since it is calculated";
  if (content.kind === "enumeration") return sizeOf(content.rep);
  const bits = constantLengthInBits(element);
  return bits === undefined
    ? describeLength(content.length, content.kind === "complex")
    : inUnits(bits);
}
