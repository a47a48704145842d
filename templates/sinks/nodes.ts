import type { ComplexType, ElementTerm, Term } from "../../generator/terms/term.js";
import { canOverflow } from "../../generator/terms/traits.js";
import { surplusKey } from "../../runtime-min/infoset/terms.js";
import {
  code,
  Declaration,
  joined,
  Local,
  property,
  propertyKey,
  rt,
  runtimeType,
  verbatim,
  type Code,
  type DeclarationOptions,
  type Operand,
} from "../code/code.js";
import { heldType } from "../code/literals.js";
import type { Program } from "../context/program.js";

export type TargetFile = "parse" | "trace" | "cursor" | "unparse";

export function pascalCase(name: string): string {
  return name.replace(/(?:^|[-._]+)(.)/gu, (_, first: string) => first.toUpperCase());
}

/** Whether an element is always there and is held as an object, which a cursor can make once. */
export function hasPermanentObject(owner: ComplexType, element: ElementTerm): boolean {
  const { content, isArray, nillable, hidden } = element;
  const isObject = content.kind === "complex" || content.type.primitive === "hexBinary";
  return isObject && !owner.members.get(element)!.conditional && !isArray && !nillable && !hidden;
}

/** Objects with more keys than this are unlikely to share their layout with other code's. */
const maxSharedLayoutKeys = 8;

/** Whether an element holds a number that V8 may have to box. */
function isWideNumber({ content }: ElementTerm): boolean {
  if (content.kind === "complex" || heldType(content.type) !== "number") return false;
  return content.type.max === undefined || content.type.max > 0x7fffffffn;
}

/** Whether the element's values are objects or strings, which the collector must trace. */
function isOnHeap({ content }: ElementTerm): boolean {
  return content.kind === "complex" || !["number", "boolean"].includes(heldType(content.type));
}

function hasManyShapes({ members }: ComplexType): boolean {
  return [...members].some(([{ hidden }, { conditional }]) => conditional && !hidden);
}

/** The logarithm of the number of shapes that a term can give its node. */
function shapeBits(term: Term): number {
  if (term.kind === "element") {
    return Number(!term.hidden && !term.isArray && term.occurs.kind !== "once");
  }
  const bits = term.children.map(shapeBits);
  if (term.kind === "sequence") return bits.reduce((sum, each) => sum + each, 0);
  return bits.reduce((most, each) => Math.max(most, each), 0);
}

const minSparseBits = 16;

function startsWithWideNumber({ members }: ComplexType): boolean {
  const first = [...members.keys()].find(({ hidden }) => !hidden);
  return first !== undefined && isWideNumber(first);
}

export interface SideField {
  readonly name: string;
  readonly type: Operand;
  readonly isList: boolean;
  /** It holds the side of an element of this type, or an object that is only kept for reuse. */
  readonly holds?: ComplexType | "spare" | undefined;
}

export interface NodeProperty {
  readonly key: string;
  readonly type: Code;
  readonly placeholder: Code | undefined;
  /** Whether the placeholder is an object, which each node needs its own of. */
  readonly isFresh?: boolean;
  /** A cursor's node gets this property only where it is first cleared. */
  readonly isSurplus?: boolean;
  /** Absent for the name of a branch. */
  readonly holds?: { readonly elements: readonly ElementTerm[]; readonly arrayDepth: number };
}

/** V8 gives each of the first objects from a longer literal a layout of its own. Copies share one. */
const maxLiteralKeys = 127;

function literalOf(entries: readonly NodeProperty[], spread?: Code): Code {
  const members = entries.map(
    ({ key, placeholder }) => code`${propertyKey(key)}: ${placeholder ?? code`undefined`}`,
  );
  return code`{ ${joined([spread, ...members])} }`;
}

function storesOf(node: Operand, entries: readonly NodeProperty[]): Code {
  const stores = entries.map(
    ({ key, placeholder }) => code`${property(node, key)} = ${placeholder};\n`,
  );
  return joined(stores, "");
}

const placeholders = { number: code`0`, bigint: code`0n`, boolean: code`false`, string: code`""` };

/**
 * The objects that one direction works on: infoset nodes, and beside each a "side" for what the
 * infoset does not show. Each is made in one place, so that V8 sees one shape.
 */
export class NodeLayouts {
  readonly #program: Program;
  readonly #file: TargetFile;
  readonly #sideFields = new Map<ComplexType, Map<string, SideField>>();

  constructor(program: Program, file: TargetFile) {
    this.#program = program;
    this.#file = file;
  }

  #declare(
    type: ComplexType,
    pattern: string,
    kind: DeclarationOptions["kind"],
    build: (self: Declaration) => Code,
  ): Declaration {
    const file = this.#file;
    const key = `${file} ${pattern} ${this.#program.idOf(type)}`;
    return this.#program.once(key, () => {
      const hint = pattern.replace("*", () => pascalCase(type.name));
      return new Declaration({ file, hint, kind }, build);
    });
  }

  /** Whether the type's nodes in a tree can have too many shapes for V8's caches. */
  isSparse(type: ComplexType): boolean {
    const program = this.#program;
    if (this.#file !== "parse" || !program.analysis.fastPaths) return false;
    return program.once(
      `sparse ${program.idOf(type)}`,
      () => shapeBits(type.group) >= minSparseBits,
    );
  }

  /** Whether an array is gathered in a shared list and then copied, so that it has no spare room. */
  gathers({ content }: ElementTerm): boolean {
    const isText = content.kind === "simple" && content.type.primitive === "string";
    return isText && this.#file === "parse" && this.#program.analysis.fastPaths;
  }

  /** Whether no literal may make the node or array that holds the element. See runtime-min/nodes/tree-nodes.ts. */
  staysYoung(element: ElementTerm): boolean {
    return this.#file === "parse" && this.#program.analysis.fastPaths && isOnHeap(element);
  }

  newList(element: ElementTerm): Code {
    return this.staysYoung(element) ? code`${rt.listOf}()` : code`[]`;
  }

  /** The type of one occurrence that is not nil. */
  valueType({ content }: ElementTerm): Operand {
    if (content.kind === "complex") return this.nodeType(content.type);
    const held = heldType(content.type);
    return held === "Uint8Array" && this.#file === "cursor" ? rt.ByteSpan : verbatim(held);
  }

  /** The type of the property that holds elements which share a key. */
  memberType(elements: readonly ElementTerm[]): Code {
    const [first] = elements as [ElementTerm];
    const value = this.valueType(first);
    if (!elements.some(({ nillable }) => nillable))
      return first.isArray ? code`${value}[]` : code`${value}`;
    return first.isArray ? code`(${value} | null)[]` : code`${value} | null`;
  }

  /** The same, given one of them. */
  sharedType({ members }: ComplexType, element: ElementTerm): Code {
    const { key } = members.get(element)!;
    return this.memberType([...members.keys()].filter((each) => members.get(each)!.key === key));
  }

  /** The visible properties in schema order. A conditional one has no placeholder. */
  propertiesOf(type: ComplexType): NodeProperty[] {
    return this.#program.once(`${this.#file} properties ${this.#program.idOf(type)}`, () =>
      this.#listProperties(type),
    );
  }

  #listProperties(type: ComplexType): NodeProperty[] {
    const byKey = new Map<string, ElementTerm[]>();
    for (const [element, { key }] of type.members) {
      if (!element.hidden) byKey.set(key, [...(byKey.get(key) ?? []), element]);
    }
    const elements = [...byKey].map(([key, sharing]) => {
      const first = sharing[0]!;
      const isFixed = !type.members.get(first)!.conditional;
      return {
        key,
        type: this.memberType(sharing),
        holds: { elements: sharing, arrayDepth: first.isArray ? 1 : 0 },
        placeholder: isFixed ? this.#placeholder(type, first) : undefined,
        isFresh: isFixed && (first.isArray || this.#isPermanent(type, first)),
      };
    });
    const surpluses = [...byKey]
      .filter(([, sharing]) => sharing.some(canOverflow))
      .map(([key, sharing]) => ({
        key: surplusKey(key),
        type: code`(${this.memberType(sharing)})[]`,
        holds: { elements: sharing, arrayDepth: sharing[0]!.isArray ? 2 : 1 },
        placeholder: undefined,
        isSurplus: true,
      }));
    const caseKeys = new Set([...type.choices.values()].map(({ key }) => key));
    return [
      ...elements,
      ...surpluses,
      ...[...caseKeys].map((key) => ({ key, type: code`string`, placeholder: undefined })),
    ];
  }

  #isPermanent(owner: ComplexType, element: ElementTerm): boolean {
    return this.#file === "cursor" && hasPermanentObject(owner, element);
  }

  #placeholder(owner: ComplexType, element: ElementTerm): Code {
    const { isArray, content } = element;
    if (isArray) {
      const isRead = this.#program.analysis.needs.parse.of(owner, element).size > 0;
      return this.gathers(element) && !isRead ? code`undefined!` : this.newList(element);
    }
    if (this.#isPermanent(owner, element)) {
      return content.kind === "complex" ? this.newNode(content.type) : code`new ${rt.ByteSpan}()`;
    }
    // From nodes of many shapes, V8 reads a copy of a number if its property has held nothing else.
    if (this.#file !== "cursor" && isWideNumber(element) && hasManyShapes(owner))
      return code`undefined!`;
    const held = content.kind === "complex" ? undefined : heldType(content.type);
    return held === undefined || held === "Uint8Array" ? code`undefined!` : placeholders[held];
  }

  nodeType(type: ComplexType): Operand {
    if (this.#file === "unparse") return runtimeType("InputNode");
    return this.#declare(type, this.#file === "cursor" ? "*Record" : "*Node", "type", (self) => {
      const lines = this.propertiesOf(type).map(({ key, type: held, placeholder }) =>
        placeholder
          ? code`${propertyKey(key)}: ${held};\n`
          : code`${propertyKey(key)}?: ${held} | undefined;\n`,
      );
      if (lines.length === 0) return code`type ${self} = Record<string, never>;`;
      return code`interface ${self} {\n${joined(lines, "")}}`;
    });
  }

  #copyOfBlank(type: ComplexType, entries: readonly NodeProperty[]): Code {
    const values = entries.map((each) =>
      each.isFresh ? { ...each, placeholder: code`undefined!` } : each,
    );
    const pattern = this.#file === "cursor" ? "blank*Record" : "blank*";
    const blank = this.#declare(
      type,
      pattern,
      "constant",
      (self) => code`const ${self}: ${this.nodeType(type)} = ${literalOf(values)};`,
    );
    return literalOf(
      entries.filter(({ isFresh }) => isFresh),
      code`...${blank}`,
    );
  }

  #roomyNode(type: ComplexType, entries: readonly NodeProperty[]): Code {
    const room = this.propertiesOf(type).length;
    const layout = this.#declare(
      type,
      "empty*",
      "constant",
      (self) => code`const ${self} = /* @__PURE__ */ ${rt.roomyLayout}(${room});`,
    );
    const node = new Local("node");
    return code`const ${node} = ${layout}() as ${this.nodeType(type)};\n${storesOf(node, entries)}return ${node};`;
  }

  /** Undefined if a literal does as well. */
  #constructorOf(type: ComplexType): Declaration | undefined {
    const holdsYoung = [...type.members.keys()].some(
      (each) => !each.hidden && this.staysYoung(each),
    );
    if (!holdsYoung || this.isSparse(type)) return undefined;
    const entries = this.propertiesOf(type).filter(({ placeholder }) => placeholder);
    if (entries.length > maxLiteralKeys) return undefined;
    return this.#declare(type, "Blank*", "class", (self) => {
      const fill = code`function (this: ${this.nodeType(type)}) {\n${storesOf(code`this`, entries)}}`;
      return code`const ${self} = /* @__PURE__ */ ${rt.plainClass}(${fill});`;
    });
  }

  /** A cursor's node has every property from the start, and clears those that are absent. */
  newNode(type: ComplexType): Code {
    const Blank = this.#constructorOf(type);
    if (Blank) return code`new ${Blank}()`;
    const isReused = this.#file === "cursor";
    const factory = this.#declare(type, isReused ? "new*Record" : "new*", "function", (self) => {
      const entries = this.propertiesOf(type).filter(
        ({ placeholder, isSurplus }) => placeholder || (isReused && !isSurplus),
      );
      if (this.isSparse(type) && entries.length <= maxLiteralKeys) {
        return code`function ${self}(): ${this.nodeType(type)} {\n${this.#roomyNode(type, entries)}\n}`;
      }
      let node =
        entries.length > maxLiteralKeys ? this.#copyOfBlank(type, entries) : literalOf(entries);
      if (isReused && entries.length <= maxSharedLayoutKeys && startsWithWideNumber(type)) {
        const layout = this.#declare(
          type,
          "as*Record",
          "constant",
          (own) => code`const ${own} = /* @__PURE__ */ ${rt.ownLayout}();`,
        );
        node = code`${layout}(${node})`;
      }
      return code`function ${self}(): ${this.nodeType(type)} {\nreturn ${node};\n}`;
    });
    return code`${factory}()`;
  }

  /** A property of a side, which is added to the side's type. A list has one item an occurrence. */
  sideField(side: Operand, owner: ComplexType, field: SideField, optional = false): Code {
    const fields = this.#sideFields.get(owner) ?? new Map();
    this.#sideFields.set(owner, fields.set(field.name, field));
    return property(side, field.name, optional);
  }

  sideType(type: ComplexType): Declaration {
    return this.#declare(type, "*Side", "type", (self) => {
      const lines = [...(this.#sideFields.get(type) ?? [])].map(([name, { type: held, isList }]) =>
        isList
          ? code`${propertyKey(name)}: (${held} | undefined)[];\n`
          : code`${propertyKey(name)}: ${held} | undefined;\n`,
      );
      return code`interface ${self} {\n${joined(lines, "")}}`;
    });
  }

  /** A side that was used before, made as good as new. */
  resetSide(type: ComplexType, used: Operand): Code {
    const reset = this.#declare(type, "reset*Side", "function", (self) => {
      const side = new Local("side");
      const lines = [...(this.#sideFields.get(type)?.values() ?? [])].map(
        ({ name, isList, holds }) => {
          const field = property(side, name);
          if (holds === "spare") return undefined;
          if (isList) return code`${rt.truncate}(${field}, 0);\n`;
          return holds
            ? code`if (${field}) ${this.resetSide(holds, field)};\n`
            : code`${field} = undefined;\n`;
        },
      );
      const held = this.sideType(type);
      return code`function ${self}(${side}: ${held}): ${held} {\n${joined(lines, "")}return ${side};\n}`;
    });
    return code`${reset}(${used})`;
  }

  newSide(type: ComplexType): Code {
    return code`${this.sideFactory(type)}()`;
  }

  sideFactory(type: ComplexType): Declaration {
    return this.#declare(type, "new*Side", "function", (self) => {
      const entries = [...(this.#sideFields.get(type) ?? [])].map(
        ([name, { isList }]) => code`${propertyKey(name)}: ${isList ? code`[]` : code`undefined`}`,
      );
      return code`function ${self}(): ${this.sideType(type)} {\nreturn { ${joined(entries)} };\n}`;
    });
  }
}
