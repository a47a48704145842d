import { describe, expect, it } from "vitest";
import { element, group, moduleOf, readAll } from "../streaming/schemas.js";

const row = (properties) =>
  group("r", element("a", "xs:string", `dfdl:terminator=";" ${properties}`));
const bytesIn = (text) => Uint8Array.from(Buffer.from(text, "latin1"));

describe.each([
  ["UTF-8", "", "a\xc3;", "a\ufffd"],
  ["{ fn:upper-case('utf-8') }", "", "a\xe2\x82;", "a\ufffd"],
  ["Shift_JIS", "", "a\x82;", "a\ufffd"],
  ["UTF-8", "Quotes", "a\xc3;", "a\ufffd"],
  ["UTF-8", "Quotes", '"a\xc3";', "a\ufffd"],
  ["UTF-8", "Quotes", '"\xc3""b";', '\ufffd"b'],
  ["UTF-8", "Slash", "\xc3/;/\xc3b;", "\ufffd;\ufffdb"],
])(
  "a character that a delimiter or an escape cuts short: %s %s %j",
  (encoding, scheme, data, a) => {
    const properties = `dfdl:encoding="${encoding}" dfdl:escapeSchemeRef="${scheme}"`;

    it("is replaced, however the data arrives", async () => {
      const format = await moduleOf(row(`${properties} dfdl:encodingErrorPolicy="replace"`));
      expect(format.parse(bytesIn(data))).toEqual({ a });
      expect(readAll(format, bytesIn(data), 1)).toEqual(readAll(format, bytesIn(data)));
    });

    it("is refused under the policy error", async () => {
      const format = await moduleOf(row(`${properties} dfdl:encodingErrorPolicy="error"`));
      expect(() => format.parse(bytesIn(data))).toThrow(/well-formed/);
    });
  },
);

it("a partial character is no error at the end of a length in bytes, even after U+FFFD itself", async () => {
  const properties = 'dfdl:lengthKind="explicit" dfdl:length="4" dfdl:encodingErrorPolicy="error"';
  const format = await moduleOf(row(properties));
  expect(format.parse(bytesIn("\xef\xbf\xbd\xc3;"))).toEqual({ a: "\ufffd" });
});
