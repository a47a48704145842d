import { annotation } from "../schema/schema-text.js";
import { binary, element } from "../streaming/schemas.js";

export const bits = (name: string, count: number) => element(name, "xs:unsignedInt", binary(count));

export const calculated = (name: string, value: string, type = "xs:string") =>
  element(name, type, `dfdl:inputValueCalc="{ ${value} }"`);

export const variables = (...names: string[]) =>
  annotation(
    names
      .map((name) => `<dfdl:defineVariable name="${name}" type="xs:string" defaultValue="global"/>`)
      .join(""),
  );

/** A sequence with a new instance of each variable. */
export function scoped(values: Record<string, string>, members: string): string {
  const instances = Object.entries(values).map(
    ([name, value]) => `<dfdl:newVariableInstance ref="${name}" defaultValue="{ ${value} }"/>`,
  );
  return `<xs:sequence>${annotation(instances.join(""))}${members}</xs:sequence>`;
}
