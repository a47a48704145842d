import {
  code,
  Declaration,
  joined,
  type Code,
  type DeclarationOptions,
  type Operand,
} from "./code.js";

/*
 * What a generated module exports, as data. generator/modules has ts-morph print it, once each
 * `Piece` of code has become text.
 */

export interface Member<Piece = Operand> {
  readonly key: string;
  readonly type: Piece;
  readonly isOptional?: boolean;
  readonly isReadonly?: boolean;
  readonly comment?: string | undefined;
}

export type TypeShape<Piece = Operand> =
  | { readonly kind: "written"; readonly type: Piece }
  | { readonly kind: "object"; readonly members: readonly Member<Piece>[] }
  | { readonly kind: "union" | "intersection"; readonly parts: readonly TypeShape<Piece>[] };

export interface Parameter<Piece = Operand> {
  readonly name: Piece;
  readonly type: Piece;
  readonly isOptional?: boolean;
}

export interface Signature<Piece = Operand> {
  readonly parameters: readonly Parameter<Piece>[];
  readonly returns: Piece;
}

/** A type whose shape is an object is declared as an interface. */
export type Surface<Piece = Operand> =
  | { readonly kind: "type"; readonly shape: TypeShape<Piece> }
  | ({ readonly kind: "function"; readonly body: Piece } & Signature<Piece>)
  | { readonly kind: "constant"; readonly type: Piece; readonly value: Piece };

function typesIn(shape: TypeShape): Operand[] {
  if (shape.kind === "written") return [shape.type];
  if (shape.kind === "object") return shape.members.map(({ type }) => type);
  return shape.parts.flatMap(typesIn);
}

/** A value as code that runs without ts-morph. A type never runs, so it only lists what it names. */
function codeOf(self: Declaration, surface: Surface): Code {
  switch (surface.kind) {
    case "type":
      return joined(typesIn(surface.shape));
    case "constant":
      return code`const ${self}: ${surface.type} = ${surface.value};`;
    case "function": {
      const parameters = surface.parameters.map(({ name, type }) => code`${name}: ${type}`);
      return code`function ${self}(${joined(parameters)}): ${surface.returns} {\n${surface.body}\n}`;
    }
  }
}

/** An export of the generated index. It is described only if something that is printed names it. */
export class PublicDeclaration extends Declaration {
  readonly #describe: () => Surface;
  #surface: Surface | undefined;

  constructor(
    options: Pick<DeclarationOptions, "hint" | "kind" | "comment">,
    describe: () => Surface,
  ) {
    const file = options.kind === "type" ? "types" : "index";
    super({ ...options, file, isPublic: true }, (self) => codeOf(self, this.surface));
    this.#describe = describe;
  }

  get surface(): Surface {
    return (this.#surface ??= this.#describe());
  }
}

export function publicType(
  hint: string,
  comment: string | undefined,
  shapeOf: () => TypeShape,
): Declaration {
  const describe = (): Surface => ({ kind: "type", shape: shapeOf() });
  return new PublicDeclaration({ hint, kind: "type", comment }, describe);
}

export function publicAlias(
  hint: string,
  comment: string | undefined,
  typeOf: () => Operand,
): Declaration {
  return publicType(hint, comment, () => ({ kind: "written", type: typeOf() }));
}

/** A function whose body is one expression, its `result`. */
export function publicFunction(
  hint: string,
  {
    comment,
    result,
    ...signature
  }: Signature & { readonly comment: string; readonly result: Code },
): Declaration {
  const surface: Surface = { kind: "function", ...signature, body: code`return ${result};` };
  return new PublicDeclaration({ hint, kind: "function", comment }, () => surface);
}

export function publicConstant(hint: string, type: Operand, value: Operand): Declaration {
  const surface: Surface = { kind: "constant", type, value };
  return new PublicDeclaration({ hint, kind: "constant" }, () => surface);
}
