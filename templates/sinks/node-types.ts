import { surplusKey } from "../../runtime-min/infoset/terms.js";
import { membersOf, type NodeMember } from "../../generator/analysis/plan/nodes.js";
import { heldType } from "../../generator/schema/value-type.js";
import { perObject } from "../../generator/terms/memo.js";
import type { ComplexType, ElementTerm } from "../../generator/terms/term.js";
import { canBeNull, canOverflow } from "../../generator/terms/traits.js";
import {
  code,
  Declaration,
  joined,
  propertyKey,
  verbatim,
  type Code,
  type DeclarationOptions,
  type ModuleFile,
  type Operand,
} from "../code/code.js";
import type { Program } from "../context/program.js";

/** A property of a node. */
export interface NodeProperty {
  readonly key: string;
  readonly type: Code;
  /** Absent for the name of a branch. */
  readonly holds?: { readonly elements: NodeMember["elements"]; readonly arrayDepth: number };
  /** The element that is always there under this key, if there is one. */
  readonly fixed?: ElementTerm | undefined;
  readonly isSurplus?: boolean;
}

/** The types of the nodes that a sink fills. */
export class NodeTypes {
  readonly #program: Program;
  readonly #file: ModuleFile;
  readonly #label: string;
  readonly #bytes: Operand;

  /** `label` goes before the names of the types. `bytes` is what holds a hexBinary value. */
  constructor(program: Program, file: ModuleFile, label: string, bytes: Operand) {
    this.#program = program;
    this.#file = file;
    this.#label = label;
    this.#bytes = bytes;
  }

  /** Declares something for a type, once for each pattern of its name. */
  declare(
    type: ComplexType,
    pattern: string,
    kind: DeclarationOptions["kind"],
    build: (self: Declaration) => Code,
  ): Declaration {
    const program = this.#program;
    return program.once(`${program.idOf(this)} ${pattern} ${program.idOf(type)}`, () => {
      const hint = pattern.replace("*", () => `${this.#label} ${program.plan.nameOf(type)}`).trim();
      return new Declaration({ file: this.#file, hint, kind }, build);
    });
  }

  /** Of one occurrence that is not nil. */
  ofValue({ content }: ElementTerm): Operand {
    if (content.kind === "complex") return this.ofNode(content.type);
    const held = heldType(content.type);
    return held === "Uint8Array" ? this.#bytes : verbatim(held);
  }

  #ofElements(elements: readonly ElementTerm[]): Code {
    const [first] = elements as [ElementTerm];
    const value = this.ofValue(first);
    if (!elements.some(canBeNull)) return first.isArray ? code`${value}[]` : code`${value}`;
    return first.isArray ? code`(${value} | null)[]` : code`${value} | null`;
  }

  /** Of the property that holds an element, and the others that share its key. */
  ofMember(owner: ComplexType, element: ElementTerm): Code {
    const { members } = owner;
    const { key } = members.get(element)!;
    if (!element.hidden) return this.#ofElements(membersOf(owner).get(key)!.elements);
    return this.#ofElements([...members.keys()].filter((each) => members.get(each)!.key === key));
  }

  /** The visible ones, in schema order. */
  readonly propertiesOf = perObject((type: ComplexType): readonly NodeProperty[] => {
    const members = [...membersOf(type).values()];
    const elements = members.map(({ key, elements, isConditional }) => ({
      key,
      type: this.#ofElements(elements),
      holds: { elements, arrayDepth: elements[0].isArray ? 1 : 0 },
      fixed: isConditional ? undefined : elements[0],
    }));
    const surpluses = members
      .filter(({ elements }) => elements.some(canOverflow))
      .map(({ key, elements }) => ({
        key: surplusKey(key),
        type: code`(${this.#ofElements(elements)})[]`,
        holds: { elements, arrayDepth: elements[0].isArray ? 2 : 1 },
        isSurplus: true,
      }));
    const caseKeys = new Set([...type.choices.values()].map(({ key }) => key));
    return [
      ...elements,
      ...surpluses,
      ...[...caseKeys].map((key) => ({ key, type: code`string` })),
    ];
  });

  ofNode(type: ComplexType): Declaration {
    return this.declare(type, this.#label ? "*" : "* node", "type", (self) => {
      const lines = this.propertiesOf(type).map((each) => code`${signatureOf(each)};\n`);
      if (lines.length === 0) return code`type ${self} = Record<string, never>;`;
      return code`interface ${self} {\n${joined(lines, "")}}`;
    });
  }

  ofNodeWith(owner: ComplexType, element: ElementTerm): Code {
    const { key } = owner.members.get(element)!;
    return code`{ ${signatureOf(this.propertiesOf(owner).find((each) => each.key === key)!)} }`;
  }
}

function signatureOf({ key, type, fixed }: NodeProperty): Code {
  return fixed
    ? code`${propertyKey(key)}: ${type}`
    : code`${propertyKey(key)}?: ${type} | undefined`;
}
