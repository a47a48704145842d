import { code, Declaration, joined, type Code, type Operand } from "../code/code.js";

interface EntryFunction {
  readonly comment: string;
  readonly parameters: readonly Code[];
  readonly returns: Operand;
  readonly result: Code;
}

/** A public function of a generated module, whose body is one expression. */
export function entryFunction(
  hint: string,
  { comment, parameters, returns, result }: EntryFunction,
): Declaration {
  return new Declaration(
    { file: "index", hint, kind: "function", isPublic: true, comment },
    (self) => code`function ${self}(${joined(parameters)}): ${returns} {\nreturn ${result};\n}`,
  );
}
