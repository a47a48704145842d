import { expect, test } from "vitest";
import { compileText } from "../properties/settings.js";
import { element, group, sequence, sized, textSchema } from "./schemas.js";

const scheme = `<dfdl:defineEscapeScheme name="e"><dfdl:escapeScheme escapeKind="escapeCharacter"
  escapeCharacter="a" escapeEscapeCharacter="" extraEscapedCharacters=""/></dfdl:defineEscapeScheme>`;

test.for([
  `${sized(2)} dfdl:lengthUnits="characters"`,
  'dfdl:lengthKind="pattern" dfdl:lengthPattern=".{2}"',
  'dfdl:escapeSchemeRef="e"',
  'dfdl:initiator="a%#xFFFD;"',
])("a malformed sequence is one character in any chunks, with %s", async (length) => {
  const field = element("s", "string", `${length} dfdl:terminator=";"`);
  const module = await compileText(textSchema(group("r", sequence(field)), scheme));
  const data = Buffer.from("61f8888080803b", "hex");
  const cursor = module.cursor();
  for (const byte of data) {
    expect(cursor.advance()).toBe(false);
    cursor.push(Uint8Array.of(byte));
  }
  cursor.end();
  expect(cursor.advance()).toBe(true);
  expect(cursor.copy()).toEqual(module.parse(data));
});

test("a pattern that has ended does not wait for a malformed character after it", async () => {
  const field = element(
    "s",
    "string",
    'dfdl:lengthKind="pattern" dfdl:lengthPattern="a+" dfdl:terminator=";"',
  );
  const cursor = (await compileText(textSchema(field))).cursor();
  cursor.push(Buffer.from("a;\xff", "latin1"));
  expect(cursor.advance()).toBe(true);
});
