import {
  IndentationText,
  ModuleDeclarationKind,
  NewLineKind,
  Project,
  StructureKind,
  VariableDeclarationKind,
  Writers,
  type CodeBlockWriter,
  type PropertySignatureStructure,
  type StatementStructures,
  type WriterFunction,
} from "ts-morph";
import { flatten, propertyKey, quoted } from "../../templates/code/code.js";
import { docLines } from "../../templates/code/comments.js";
import type { Member, TypeShape } from "../../templates/code/surface.js";
import type { Clause } from "./module-files.js";
import type { AmbientRuntime, SurfaceDeclaration, SurfaceFile } from "./surface-files.js";

/* ts-morph parses a file again for each node that is added, so a file is made from one structure. */

type Statement = StatementStructures | WriterFunction | string;

function blankLine(writer: CodeBlockWriter): void {
  if (writer.getLength() > 0) writer.blankLineIfLastNot();
}

function docsOf(comment: string | undefined): string[] {
  const lines = docLines(comment);
  return lines.length === 0 ? [] : [lines.join("\n")];
}

function propertiesOf(members: readonly Member<string>[]): PropertySignatureStructure[] {
  return members.map(({ key, type, comment, isOptional = false, isReadonly = false }) => ({
    kind: StructureKind.PropertySignature,
    docs: docsOf(comment),
    isReadonly,
    name: flatten(propertyKey(key)).join(""),
    hasQuestionToken: isOptional,
    type,
  }));
}

function typeOf(shape: TypeShape<string>): WriterFunction {
  if (shape.kind === "written") return (writer) => void writer.write(shape.type);
  if (shape.kind === "object")
    return Writers.objectType({ properties: propertiesOf(shape.members) });
  const isUnion = shape.kind === "union";
  return (writer) =>
    shape.parts.forEach((part, index) => {
      const isBracketed = !isUnion && part.kind === "union";
      writer.conditionalWrite(index > 0, isUnion ? " | " : " & ");
      typeOf(part)(writer.conditionalWrite(isBracketed, "("));
      writer.conditionalWrite(isBracketed, ")");
    });
}

function declarationOf(
  { name, comment, surface }: SurfaceDeclaration,
  isAmbient: boolean,
): StatementStructures {
  const common = { leadingTrivia: blankLine, docs: docsOf(comment), isExported: true };
  switch (surface.kind) {
    case "type": {
      const { shape } = surface;
      return shape.kind === "object"
        ? {
            ...common,
            kind: StructureKind.Interface,
            name,
            properties: propertiesOf(shape.members),
          }
        : { ...common, kind: StructureKind.TypeAlias, name, type: typeOf(shape) };
    }
    case "constant":
      return {
        ...common,
        kind: StructureKind.VariableStatement,
        hasDeclareKeyword: isAmbient,
        declarationKind: VariableDeclarationKind.Const,
        declarations: [
          { name, type: surface.type, ...(!isAmbient && { initializer: surface.value }) },
        ],
      };
    case "function":
      return {
        ...common,
        kind: StructureKind.Function,
        hasDeclareKeyword: isAmbient,
        name,
        parameters: surface.parameters.map(({ name, type, isOptional = false }) => ({
          name,
          hasQuestionToken: isOptional,
          type,
        })),
        returnType: surface.returns,
        statements: isAmbient ? [] : [surface.body],
      };
  }
}

function sourceOf({ specifier, isTypeOnly }: Clause) {
  // ts-morph escapes a quote, but no other character.
  const moduleSpecifier = quoted(specifier).slice(1, -1).replaceAll('\\"', '"');
  return { moduleSpecifier, isTypeOnly };
}

/** A .d.ts holds the runtime's types in a namespace, apart from the schema's names. */
function runtimeNamespace({ declarations, aliases }: AmbientRuntime): Statement[] {
  return [
    {
      kind: StructureKind.Module,
      hasDeclareKeyword: true,
      declarationKind: ModuleDeclarationKind.Namespace,
      name: "runtime",
      statements: declarations.join("\n\n"),
    },
    ...aliases.map(({ name, target }) => `import ${name} = ${target};`),
    {
      kind: StructureKind.ExportDeclaration,
      namedExports: aliases.map(({ name, isTypeOnly }) => ({ name, isTypeOnly })),
    },
  ];
}

export function printSurfaceFile({
  imports,
  reexports,
  ambient,
  declarations,
}: SurfaceFile): string {
  const statements: Statement[] = [
    ...imports.map((each): Statement => ({
      kind: StructureKind.ImportDeclaration,
      ...sourceOf(each),
      namedImports: [...each.names],
    })),
    blankLine,
    ...reexports.map((each): Statement => ({
      kind: StructureKind.ExportDeclaration,
      ...sourceOf(each),
      namedExports: [...each.names],
    })),
    ...(ambient ? runtimeNamespace(ambient) : []),
    ...declarations.flatMap((each): Statement[] =>
      typeof each === "string" ? [blankLine, each] : [declarationOf(each, ambient !== undefined)],
    ),
  ];
  const project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    manipulationSettings: {
      indentationText: IndentationText.TwoSpaces,
      newLineKind: NewLineKind.LineFeed,
    },
  });
  return project.createSourceFile("module.ts", { statements }).getFullText();
}
