import type {
  StatementAnnotations,
  TestAnnotation,
  VariableAnnotation,
} from "../schema/components.js";
import type { SourceText } from "../schema/source-text.js";
import { constantText, isExpression } from "../schema/properties.js";
import { translateDataPattern } from "../syntax/regex.js";
import type { TermReader } from "./reader.js";
import type { Assignment, DataPattern, Expression, Statements, Test } from "./term.js";

export function readPattern(
  reader: TermReader,
  property: "lengthPattern" | "testPattern",
  source: SourceText,
): DataPattern {
  const { diagnostics } = reader.context;
  const encoding = reader.encoding.charset?.name;
  const translate = () => translateDataPattern(source.text, { property, encoding });
  const { warnings, ...pattern } = diagnostics.check(translate, source.location, property);
  for (const { id, message } of warnings) reader.warn(id, `${property}: ${message}`);
  return pattern;
}

/** A pattern is matched where the term starts, so nothing should move that (section 7.5.1). */
function checkPatternPosition(reader: TermReader, kind: TestAnnotation["kind"]): void {
  const allowed = { leadingSkip: /^0+$/, alignment: /^(1|implicit)$/ };
  for (const [property, values] of Object.entries(allowed)) {
    const text = reader.properties.find(property)?.text.trim();
    if (text === undefined || values.test(text)) continue;
    const message = `the pattern of dfdl:${kind} is matched before ${property} ${text} applies`;
    reader.warn("patternPositionError", message);
  }
}

function readTest(reader: TermReader, annotation: TestAnnotation): Test {
  const { kind, testKind, test, message, recoverable } = annotation;
  const timing = testKind === "pattern" ? "before" : "after";
  if (testKind === "expression" && !isExpression(test)) {
    reader.context.diagnostics.fail(`the test of dfdl:${kind} must be in { }`, test.location);
  }
  if (testKind === "pattern") checkPatternPosition(reader, kind);
  return {
    kind,
    condition:
      testKind === "pattern"
        ? { pattern: readPattern(reader, "testPattern", test), encoding: reader.encoding }
        : reader.expression("test", test, { primitive: "boolean" }, "parse", timing),
    text: test.text.trim().replace(/\s+/g, " "),
    message:
      message && isExpression(message)
        ? reader.expression("message", message, { primitive: "string" }, "parse", timing)
        : message && constantText(message),
    recoverable,
    location: test.location,
  };
}

/** Sections 7.5 to 7.7. `setTiming` is "after" for elements and "before" for groups. */
export function readStatements(
  reader: TermReader,
  annotations: StatementAnnotations,
  setTiming: Expression["timing"],
): Statements {
  const assign = (property: string, timing: Expression["timing"]) => {
    return ({ variable, value }: VariableAnnotation): Assignment => {
      const only = ({ both: undefined, parseOnly: "parse", unparseOnly: "unparse" } as const)[
        variable.direction
      ];
      const target = { primitive: variable.primitive };
      return {
        variable,
        value: value && reader.expression(property, value, target, only, timing),
        directions: reader.context.directions.filter((each) => each === (only ?? each)),
      };
    };
  };
  return {
    tests: annotations.tests.map((test) => readTest(reader, test)),
    newVariables: annotations.newVariables.map(assign("newVariableInstance", "before")),
    setVariables: annotations.setVariables.map(assign("setVariable", setTiming)),
  };
}
