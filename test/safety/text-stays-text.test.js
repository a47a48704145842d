import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { generate } from "../../generator/api/index.js";
import { compileText } from "../properties/settings.js";
import { annotation, folderWith } from "../schema/schema-text.js";
import { runCapped } from "./command.js";
import { choice, element, group, recordOf, sequence, sized, textSchema } from "./schemas.js";

const names = [
  "__proto__",
  "constructor",
  "toString",
  "class",
  "a-b",
  "a.b",
  "a_b",
  "state",
  "then",
  "é",
];

/** Each would set `ran` if it got out of a string, a template or a comment. */
const escapes = [
  "`+(globalThis.ran=1)+`",
  "${globalThis.ran=1}",
  '"+(globalThis.ran=1)+"',
  "'+(globalThis.ran=1)+'",
  "*/globalThis.ran=1;/*",
  '\\"+(globalThis.ran=1)//',
];
const inXml = (text) => text.replace(/["'\n\u2028]/g, (each) => `&#${each.charCodeAt(0)};`);
const prose = inXml(`${escapes.join(" ")}\nglobalThis.ran=1\u2028globalThis.ran=1`);

/** Both the module in memory and the one that is written as a bundle. */
async function modulesOf(text) {
  const file = "`${ran}` 'é' */s.xsd";
  const folder = folderWith({ [file]: text });
  const out = join(folder, "out");
  await generate({ schema: join(folder, file), out, bundle: true });
  writeFileSync(join(out, "package.json"), '{ "type": "module" }');
  return [await compileText(text), await import(pathToFileURL(join(out, "index.js")).href)];
}

test("elements may have any name", async () => {
  const fields = names.map((name) => element(name, "string", sized(1)));
  const groups = names.map((name) => group(name, sequence(...fields)));
  const data = Buffer.from("0123456789".repeat(10));
  for (const module of await modulesOf(textSchema(group("__proto__", sequence(...groups))))) {
    const value = module.parse(data);
    expect(Object.values(value).flatMap(Object.values).join("")).toBe(data.toString());
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
    const cursor = module.cursor(data);
    expect(cursor.advance() && cursor.copy()).toEqual(value);
    expect(Buffer.from(module.unparse(module.fromJson(module.toJson(value))))).toEqual(data);
    expect(Buffer.from(module.unparse(module.fromXml(module.toXml(value))))).toEqual(data);
    expect(module.toXml(value)).toContain("<__proto__>0</__proto__>");
  }
});

test("documentation, delimiters, keys, defaults and messages run nothing", async () => {
  const branches = escapes.map((text, index) => {
    const quoted = inXml(text);
    return element(
      `e${index}`,
      "string",
      `dfdl:initiator="${quoted}" dfdl:terminator="${quoted}" default="${prose}"`,
    );
  });
  const literal = prose.replaceAll("&#39;", "&#39;&#39;");
  const check = annotation(
    `<dfdl:assert test="{ . ne '${literal}' and . ne 'no' }" message="${prose}"/>`,
  );
  const documented = check.replace(
    "<xs:appinfo",
    `<xs:documentation>${prose}</xs:documentation>$&`,
  );
  const last = `<xs:element name="last" type="xs:string">${documented}</xs:element>`;
  for (const module of await modulesOf(recordOf(choice(...branches), last))) {
    escapes.forEach((text, index) => {
      const data = Buffer.from(`${text}x${text}y`);
      expect(module.parse(data)).toEqual({ $case: `e${index}`, [`e${index}`]: "x", last: "y" });
      expect(Buffer.from(module.unparse(module.parse(data)))).toEqual(data);
      expect(() => module.parse(Buffer.from(`${text}x${text}no`))).toThrow(escapes.join(" "));
    });
  }
  expect(globalThis.ran).toBeUndefined();
});

test("control characters of the data do not reach the terminal", () => {
  const refusal = annotation('<dfdl:assert test="{ fn:false() }" message="{ . }"/>');
  const folder = folderWith({
    "number.xsd": recordOf(element("n", "int")),
    "message.xsd": recordOf(`<xs:element name="s" type="xs:string">${refusal}</xs:element>`),
  });
  for (const schema of ["number.xsd", "message.xsd"]) {
    const { stderr } = runCapped(folder, ["parse", "-s", schema], "\x1b[2J\x07\x9b\r");
    expect(stderr).toContain("\\u001b[2J");
    expect(stderr.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  }
});
