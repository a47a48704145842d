import { flatten, joined, propertyKey } from "../../../templates/code/code.js";
import { Declaration, type Operand } from "../../../templates/code/code.js";
import { PublicDeclaration, type TypeShape } from "../../../templates/code/surface.js";
import { Program } from "../../../templates/context/program.js";
import { publicTypesOf } from "../../../templates/sinks/public-types.js";
import { Instances, type AnalysisContext } from "../../analysis/instances.js";
import type { Plan } from "../../analysis/plan/plan.js";
import { Identifiers } from "../../modules/identifiers.js";
import type { Document } from "../../terms/term.js";

/* An element's type, from the template that writes it into the generated module. */

const maxLines = 30;

function nameOf({ options }: Declaration): string {
  return new Identifiers().baseOf(options.hint, true);
}

function textOf(type: Operand): string {
  const tokens = flatten(joined([type]));
  return tokens.map((token) => (token instanceof Declaration ? nameOf(token) : token)).join("");
}

function shapeOf(declaration: unknown): TypeShape | undefined {
  const surface = declaration instanceof PublicDeclaration ? declaration.surface : undefined;
  return surface?.kind === "type" ? surface.shape : undefined;
}

function print(shape: TypeShape, isNested: boolean): string {
  if (shape.kind === "written") return textOf(shape.type);
  if (shape.kind === "object") {
    const members = shape.members.map(
      ({ key, type, isOptional }) =>
        `${textOf(propertyKey(key))}${isOptional ? "?" : ""}: ${textOf(type)}`,
    );
    return isNested ? `{ ${members.join("; ")} }` : `{\n  ${members.join(";\n  ")};\n}`;
  }
  const parts = shape.parts.map((part) => print(part, isNested || shape.kind === "union"));
  if (shape.kind === "intersection") return parts.join(" & ");
  return isNested ? `(${parts.join(" | ")})` : `(\n  | ${parts.join("\n  | ")}\n)`;
}

/** The root of `document` as a property, if it is an element, and then the types that it names. */
export function typeScriptOf(
  document: Document,
  context: AnalysisContext,
  isElement: boolean,
): string {
  const instances = new Instances(context);
  instances.ofDocument(document.type);
  // A whole plan needs every path to lead somewhere, and the public types read no more than this.
  const plan = { document, instances: instances.all, records: { route: [] } } as unknown as Plan;
  const program = new Program(plan, { variables: new Map(), plugins: context.plugins });
  const occurrence = shapeOf(publicTypesOf(program).root)!;
  const { name, isArray, occurs } = document.root;
  const one = print(occurrence, true);
  const type = !isArray ? one : one.includes(" | ") ? `(${one})[]` : `${one}[]`;
  const key = textOf(propertyKey(name)) + (!isArray && occurs.kind !== "once" ? "?" : "");
  const named = (occurrence.kind === "written" ? flatten(joined([occurrence.type])) : [])
    .filter((token) => token instanceof Declaration)
    .map((each) => `type ${nameOf(each)} = ${print(shapeOf(each)!, false)};`);
  const head = isElement ? [`${key}: ${type}`] : named.length > 0 ? [] : [type];
  const lines = [...head, ...named].join("\n\n").split("\n");
  const rest = lines.length > maxLines ? [`  // and ${lines.length - maxLines} more lines`] : [];
  return [...lines.slice(0, maxLines), ...rest].join("\n");
}
