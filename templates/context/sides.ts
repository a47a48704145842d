import type { Measure } from "../../generator/analysis/needs.js";
import type { ComplexType, Direction, ElementTerm } from "../../generator/terms/term.js";
import {
  code,
  Declaration,
  Gathering,
  joined,
  Local,
  Mention,
  property,
  propertyKey,
  rt,
  type Code,
  type ModuleFile,
  type Operand,
} from "../code/code.js";
import { compareTexts } from "../code/names.js";
import type { Program } from "./program.js";

/* Beside a node stands a side, for what the infoset does not show. It has the fields that code uses. */

export type SideEntry =
  Measure | "value" | "side" | "spare" | "spareSide" | "items" | `${"side" | "spare"}Again`;

export interface SideField {
  readonly name: string;
  readonly type: Operand;
  /** It has one item an occurrence. */
  readonly isList: boolean;
  /** It holds the side of an element of this type, or an object that is only kept for reuse. */
  readonly holds?: ComplexType | "spare" | undefined;
}

/** Whose sides they are. */
export interface SideOwner {
  readonly direction: Direction;
  readonly file: ModuleFile;
  /** Goes before "side" in the names of declarations. */
  readonly label: string;
  /** The type of one occurrence, and that of all the occurrences as an expression finds them. */
  valueType(element: ElementTerm): Operand;
  keptType(owner: ComplexType, element: ElementTerm): Operand;
}

/** A side in code. It is `optional` if it may be undefined. */
export interface SideAt {
  readonly side: Operand;
  readonly owner: ComplexType;
  readonly optional?: boolean;
}

function memberOf({ name, type, isList }: SideField): Code {
  return code`${propertyKey(name)}: ${isList ? code`(${type} | undefined)[]` : code`${type} | undefined`}`;
}

export class Sides {
  readonly #program: Program;
  readonly #owner: SideOwner;
  readonly #types = new Map<
    ComplexType,
    { gathering: Gathering<SideField>; mentions: Map<string, Mention<SideField>> }
  >();

  constructor(program: Program, owner: SideOwner) {
    this.#program = program;
    this.#owner = owner;
  }

  #of(type: ComplexType) {
    if (!this.#types.has(type))
      this.#types.set(type, { gathering: new Gathering(), mentions: new Map() });
    return this.#types.get(type)!;
  }

  /** Gives the type's sides the field, if the code that holds this is printed. */
  mention(type: ComplexType, field: SideField): Mention<SideField> {
    const { gathering, mentions } = this.#of(type);
    if (!mentions.has(field.name)) mentions.set(field.name, new Mention(gathering, field));
    return mentions.get(field.name)!;
  }

  /** The fields of the type's side among some mentions. */
  fieldsAmong(type: ComplexType, mentions: Iterable<Mention>): SideField[] {
    const own = [...new Set(mentions)].filter(
      (each) => each.gathering === this.#of(type).gathering,
    );
    return own.map(({ item }) => item as SideField);
  }

  field({ side, owner, optional }: SideAt, field: SideField): Code {
    return code`${property(side, field.name, optional)}${this.mention(owner, field)}`;
  }

  /** An element's entry in its parent's side. `slot` picks an occurrence where each has its own. */
  entry(at: SideAt, element: ElementTerm, entry: SideEntry, slot?: Operand): Code {
    const { owner } = at;
    // No element's name has a dollar sign, so these cannot clash.
    const name = `${owner.members.get(element)!.key}$${entry}`;
    const isList = element.isArray && this.#isKeptForEach(owner, element, entry);
    const inner = element.content.kind === "complex" ? element.content.type : undefined;
    const holds = entry === "spareSide" ? "spare" : entry === "side" ? inner : undefined;
    const field = this.field(at, {
      name,
      type: this.#typeOfEntry(owner, element, entry),
      isList,
      holds,
    });
    return isList ? code`${field}[${slot}]` : field;
  }

  #typeOfEntry(owner: ComplexType, element: ElementTerm, entry: SideEntry): Operand {
    const { content } = element;
    if (entry === "spare" || entry === "spareAgain") return this.#owner.valueType(element);
    if (["side", "spareSide", "sideAgain"].includes(entry) && content.kind === "complex")
      return this.typeOf(content.type);
    return entry === "value" || entry === "items"
      ? this.#owner.keptType(owner, element)
      : code`number`;
  }

  #isKeptForEach(owner: ComplexType, element: ElementTerm, entry: SideEntry): boolean {
    if (entry === "value" || entry === "items" || entry === "spareSide") return false;
    if (entry === "side" || entry === "spare" || this.#owner.direction === "unparse") return true;
    return this.#program.plan.needs.parse.of(owner, element).has("measuredLater");
  }

  #declare(
    type: ComplexType,
    verb: string,
    build: (self: Declaration, fields: readonly SideField[]) => Code,
  ): Declaration {
    const [program, { file, label }] = [this.#program, this.#owner];
    return program.once(`${program.idOf(this)} ${verb} ${program.idOf(type)}`, () => {
      const hint = `${verb} ${label} ${program.plan.nameOf(type)} side`.trim();
      const fields = () =>
        [...this.#of(type).gathering.items].sort((a, b) => compareTexts(a.name, b.name));
      const options = { file, hint, kind: verb ? "function" : "type", isGathered: true } as const;
      return new Declaration(options, (self) => build(self, fields()));
    });
  }

  typeOf(type: ComplexType): Declaration {
    return this.#declare(type, "", (self, fields) => {
      if (fields.length === 0) return code`type ${self} = object;`;
      return code`interface ${self} {\n${joined(
        fields.map((each) => code`${memberOf(each)};\n`),
        "",
      )}}`;
    });
  }

  /** The type of any side that has the fields. */
  typeWith(fields: readonly SideField[]): Code {
    return code`{ ${joined(fields.map(memberOf), "; ")} }`;
  }

  factoryOf(type: ComplexType): Declaration {
    return this.#declare(type, "new", (self, fields) => {
      const entries = fields.map(
        ({ name, isList }) => code`${propertyKey(name)}: ${isList ? code`[]` : code`undefined`}`,
      );
      return code`function ${self}(): ${this.typeOf(type)} {\nreturn { ${joined(entries)} };\n}`;
    });
  }

  fresh(type: ComplexType): Code {
    return code`${this.factoryOf(type)}()`;
  }

  /** A side that was used before, made as good as new. */
  reset(type: ComplexType, used: Operand): Code {
    const reset = this.#declare(type, "reset", (self, fields) => {
      const side = new Local("side");
      const lines = fields.map(({ name, isList, holds }) => {
        const field = property(side, name);
        if (holds === "spare") return undefined;
        if (isList) return code`${rt.truncate}(${field}, 0);\n`;
        return holds
          ? code`if (${field}) ${this.reset(holds, field)};\n`
          : code`${field} = undefined;\n`;
      });
      const held = this.typeOf(type);
      return code`function ${self}(${side}: ${held}): ${held} {\n${joined(lines, "")}return ${side};\n}`;
    });
    return code`${reset}(${used})`;
  }
}
