import { PublicDeclaration, type Surface, type TypeShape } from "../../templates/code/surface.js";
import { indent } from "./layout.js";
import type { Binding, Linkage, PrintOptions, Speller } from "./linkage.js";
import {
  printFiles,
  printTokens,
  type Clause,
  type SourceFiles,
  type SourceOptions,
} from "./module-files.js";
import { ambientRuntime } from "./runtime-files.js";

/* The files that ts-morph builds, as plain data with every name in place. See structures.ts. */

export interface SurfaceDeclaration {
  readonly name: string;
  readonly comment: string | undefined;
  readonly surface: Surface<string>;
}

/** What a .d.ts has of the runtime, in place of imports. */
export interface AmbientRuntime {
  readonly declarations: readonly string[];
  /** What it exports of them. */
  readonly aliases: readonly {
    readonly name: string;
    readonly target: string;
    readonly isTypeOnly: boolean;
  }[];
}

export interface SurfaceFile {
  readonly imports: readonly Clause[];
  readonly reexports: readonly Clause[];
  /** Makes the file a .d.ts. */
  readonly ambient?: AmbientRuntime;
  /** A string is a statement that is not public. */
  readonly declarations: readonly (SurfaceDeclaration | string)[];
}

function spellShape(shape: TypeShape, spell: Speller): TypeShape<string> {
  if (shape.kind === "written") return { ...shape, type: spell(shape.type) };
  if (shape.kind === "object")
    return {
      ...shape,
      members: shape.members.map((each) => ({ ...each, type: spell(each.type) })),
    };
  return { ...shape, parts: shape.parts.map((each) => spellShape(each, spell)) };
}

/** An ambient declaration has no value and no body. */
function spellSurface(surface: Surface, spell: Speller, isAmbient: boolean): Surface<string> {
  switch (surface.kind) {
    case "type":
      return { ...surface, shape: spellShape(surface.shape, spell) };
    case "constant":
      return {
        ...surface,
        type: spell(surface.type),
        value: isAmbient ? "" : spell(surface.value),
      };
    case "function":
      return {
        ...surface,
        parameters: surface.parameters.map((each) => ({
          ...each,
          name: spell(each.name),
          type: spell(each.type),
        })),
        returns: spell(surface.returns),
        body: isAmbient ? "" : indent(spell(surface.body)),
      };
  }
}

function spellDeclaration(
  linkage: Linkage,
  declaration: PublicDeclaration,
  options: PrintOptions,
  isAmbient = false,
): SurfaceDeclaration {
  return {
    name: linkage.nameOf(declaration),
    comment: declaration.options.comment,
    surface: spellSurface(declaration.surface, linkage.spellerOf(declaration, options), isAmbient),
  };
}

/** A module as TypeScript files. Those that hold its public surface go through `printSurface`. */
export function printFilesWith<Text>(
  printSurface: (file: SurfaceFile) => Text,
  linkage: Linkage,
  options: SourceOptions,
): SourceFiles<Text | string> {
  return printFiles(linkage, options, (content) => {
    const { imports, reexports, exported } = content;
    if (!content.declarations.some((each) => each instanceof PublicDeclaration))
      return printTokens(linkage, content, options);
    const declarations = content.declarations.map((each) =>
      each instanceof PublicDeclaration
        ? spellDeclaration(linkage, each, options)
        : linkage.print(each, exported.has(each), options),
    );
    return printSurface({ imports, reexports, declarations });
  });
}

/** The one .d.ts of a module that is one file of JavaScript. */
export function ambientFileOf(linkage: Linkage): SurfaceFile {
  const named = new Set<string>();
  const spell = ({ exportedName }: Binding) => {
    named.add(exportedName);
    return `runtime.${exportedName}`;
  };
  const aliases = linkage.api.reexports.map((each) => {
    const binding = linkage.bindingOf(each);
    return { name: binding.identifier, target: spell(binding), isTypeOnly: each.isType };
  });
  const declarations = [...linkage.reachable.keys()]
    .filter((each) => each instanceof PublicDeclaration)
    .map((each) => spellDeclaration(linkage, each, { spell }, true));
  const ambient = { declarations: ambientRuntime(named), aliases };
  return { imports: [], reexports: [], ambient, declarations };
}
