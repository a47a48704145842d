import { expect, it } from "vitest";
import { compile } from "../../generator/api/index.js";
import { binary, element, schemaFile, sequence } from "../explain/formats.js";
import { annotation } from "../schema/schema-text.js";

const shown = (name: string) =>
  element(name, "int", 'dfdl:inputValueCalc="{ $a * 100 + $b * 10 + $c }"');

it("ends new instances with their group, and keeps what the group set outside them", async () => {
  const instances = ["c", "a"].map(
    (name) => `<dfdl:newVariableInstance ref="${name}" defaultValue="1"/>`,
  );
  const setter = sequence(annotation('<dfdl:setVariable ref="b" value="2"/>'));
  const scoped = sequence(annotation(instances.join("")) + setter + shown("inside"));
  const variables = ["a", "b", "c"].map(
    (name) => `<dfdl:defineVariable name="${name}" type="xs:int" defaultValue="0"/>`,
  );
  const schema = schemaFile(
    binary,
    sequence(scoped + shown("after")),
    annotation(variables.join("")),
  );
  const format = await compile({ schema });
  for (let turn = 0; turn < 2; turn++) {
    expect(format.parse(new Uint8Array())).toEqual({ inside: 121, after: 20 });
  }
});

it("returns the error of a default that reads a variable without a value", async () => {
  const variables = `<dfdl:defineVariable name="a" type="xs:int" external="true"/>
    <dfdl:defineVariable name="b" type="xs:int" defaultValue="{ $a + 1 }"/>
    <dfdl:defineVariable name="c" type="xs:int" defaultValue="0"/>`;
  const schema = schemaFile(binary, sequence(shown("n")), annotation(variables));
  const format = await compile({ schema });
  expect(format.safeParse(new Uint8Array())).toMatchObject({
    ok: false,
    error: { kind: "schema" },
  });
  expect(format.parse(new Uint8Array(), { variables: { a: 1 } })).toEqual({ n: 120 });
});
