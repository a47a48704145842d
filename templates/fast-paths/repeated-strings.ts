import type { ElementTerm, SimpleContent } from "../../generator/terms/term.js";
import { code, Declaration, rt, type Operand } from "../code/code.js";
import { readText, repeatedLengthAt, type Field } from "../values/text.js";

/** A short string that a cursor makes only if it has not seen its bytes before. */
export function readRepeated(
  field: Field,
  element: ElementTerm,
  content: SimpleContent,
): Operand | undefined {
  const { place } = field;
  const { out, program } = place;
  const { representation: text } = content;
  const length = repeatedLengthAt(place, content);
  if (!length || text.kind !== "text") return undefined;
  // Fields of one name are likely to have the same values, as in the messages of a feed.
  const { encoding, trims, justification, padCharacter } = text;
  const format = [
    length,
    encoding.charset!.name,
    encoding.strict,
    trims,
    justification,
    padCharacter,
  ];
  const table = program.once(
    `strings of ${element.name} ${format.join()}`,
    () =>
      new Declaration(
        { file: "formats", hint: `${element.name}Strings`, kind: "constant" },
        (self) => code`const ${self} = /* @__PURE__ */ new ${rt.RepeatedStrings}(${length});`,
      ),
  );
  const at = code`${place.view}, ${place.byteIndex()}`;
  const value = out.variable(element.name, code`${table}.find(${at})`);
  out.if(code`${value} === undefined`, () =>
    out.assign(value, code`${table}.keep(${at}, ${readText(field, content, text, "text")})`),
  );
  return value;
}
