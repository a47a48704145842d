import type { Instance } from "../../generator/analysis/instances.js";
import { fromParent, isNodeOf, type OpenNode } from "../../generator/analysis/open-nodes.js";
import { isRecursive } from "../../generator/terms/recursion.js";
import type { ComplexType, ElementTerm } from "../../generator/terms/term.js";
import { code, Code, ifUsed, Local, rt, type Operand } from "../code/code.js";
import { Writer } from "../code/writer.js";
import type { Program } from "./program.js";
import { SiteTable, type Site } from "./sites.js";

export interface NodeAndSide {
  readonly node: Local;
  readonly side: Local;
}

function nameOfNode({ type, levelsUp, depth }: OpenNode): string {
  if (levelsUp === undefined) return depth === undefined ? type.name : `top ${type.name}`;
  const kin = levelsUp === 1 ? "parent" : `${"great ".repeat(levelsUp - 2)}grandparent`;
  return `${kin} ${type.name}`;
}

/** The content of a complex type, which as a rule is one generated function. */
export class Frame {
  readonly program: Program;
  readonly instance: Instance;
  readonly out: Writer;
  readonly state: Local;
  /** What a sink writes to, if it writes. */
  readonly output: Local;
  readonly sites: SiteTable;
  /** How many elements of recursive types are open. */
  readonly depth: Local | 0;
  /** The enclosing nodes that its expressions reach. */
  readonly enclosing = new Map<OpenNode, NodeAndSide>();
  readonly #own: NodeAndSide;
  /** In a function that serves several elements, the parameters that stand for their sites. */
  readonly givenSites = new Map<Site["location"], Local>();
  /** In a function for a part of the content, the parameters that hold earlier children. */
  readonly givenChildren = new Map<ElementTerm, Local>();
  /** Leaves its function with a failure. */
  readonly exit = (failure?: Code): void => this.out.line(code`return ${failure ?? rt.NOTHING};`);
  /** The frame whose function this one's content is merged into. */
  readonly #host: Frame | undefined;
  readonly #sitesAlias = new Local("sites");
  readonly #keptChildren = new Map<ElementTerm, { local: Local; type: Operand }>();

  constructor(program: Program, instance: Instance, host?: { frame: Frame; holder: NodeAndSide }) {
    this.program = program;
    this.instance = instance;
    this.#host = host?.frame;
    this.out = host?.frame.out ?? new Writer();
    this.state = host?.frame.state ?? new Local("state");
    this.output = host?.frame.output ?? new Local("output");
    this.sites = SiteTable.of(program, instance.type);
    this.depth = isRecursive(instance.type) ? new Local("depth") : 0;
    this.#own = host?.holder ?? { node: new Local("node"), side: new Local("side") };
    for (const open of host ? [] : program.plan.enclosingOf(instance)) {
      const name = nameOfNode(open);
      this.enclosing.set(open, { node: new Local(name), side: new Local(`${name} side`) });
    }
  }

  get type(): ComplexType {
    return this.instance.type;
  }

  /** Its own, or those of an enclosing element. */
  holderOf(open?: OpenNode): NodeAndSide {
    if (!open || isNodeOf(this.instance, open)) return this.#own;
    return this.enclosing.get(open) ?? this.#host!.holderOf(fromParent(open));
  }

  /** The table of its sites, by a short name in its own function. */
  get sitesInCode(): Operand {
    return this.#host ? this.sites.declaration : this.#sitesAlias;
  }

  numberOf(site: Site): Operand {
    return (
      this.givenSites.get(site.location) ?? code`${this.sitesInCode}${this.sites.memberFor(site)}`
    );
  }

  /** A variable for a child that paths start from. */
  keptChild(element: ElementTerm, type: Operand): Local {
    if (this.#host) return this.#host.keptChild(element, type);
    if (!this.#keptChildren.has(element))
      this.#keptChildren.set(element, { local: new Local(element.name), type });
    return this.#keptChildren.get(element)!.local;
  }

  /** The statements that come first in its function. */
  prologue(): Code {
    const alias = this.#sitesAlias;
    return new Code([
      ifUsed(alias, code`const ${alias} = ${this.sites.declaration};\n`),
      ...[...this.#keptChildren.values()].map(({ local, type }) =>
        ifUsed(local, code`let ${local}: ${type} | undefined;\n`),
      ),
    ]);
  }
}
