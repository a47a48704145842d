import fc from "fast-check";
import { it } from "vitest";
import { element, group } from "../streaming/schemas.js";
import { expectAgreement } from "./agreement.js";

const pieces = {
  "UTF-8": ["61", "3b", "c3a9", "f09f9880", "c3", "e282", "ff", "80"],
  "UTF-16BE": ["0061", "003b", "d83dde00", "d83d", "de00"],
  Shift_JIS: ["61", "3b", "82a0", "82", "ff"],
  "US-ASCII": ["61", "3b", "ff"],
};

const cases = Object.keys(pieces).flatMap((encoding) =>
  ["[^;]{0,2}", ".*?(?=[^a]{2};?)"].map((pattern) => [pattern, encoding]),
);

it.each(cases)(
  "%s takes the same text in %s with fast paths, even if it is malformed",
  (first, encoding) => {
    const text = (name, pattern) =>
      element(
        name,
        "xs:string",
        `dfdl:encoding="${encoding}" dfdl:lengthKind="pattern" dfdl:lengthPattern="${pattern}"`,
      );
    const data = fc
      .array(fc.constantFrom(...pieces[encoding]), { maxLength: 6 })
      .map((parts) => Uint8Array.from(Buffer.from(parts.join(""), "hex")));
    return expectAgreement(group("r", text("a", first) + text("b", ".*")), data);
  },
);
