import type {
  ComplexTypeComponent,
  ElementComponent,
  GroupComponent,
  TermComponent,
} from "../schema/components.js";
import { readBranchKeys } from "./choice.js";
import { readElement } from "./element.js";
import { checkEndOfParent } from "./end-of-parent.js";
import { emptySequence, readGroup } from "./group.js";
import { assignKeys } from "./members.js";
import type { TermContext } from "./reader.js";
import { checkRecursionEnds } from "./recursion.js";
import type { ComplexType, Direction, Document, ElementTerm, GroupTerm, Term } from "./term.js";
import { closesCycle, elementsOf, isOmissible } from "./traits.js";

/** Builds terms bottom up. A term with an error inside is given up, but only after its siblings. */
class TermBuilder {
  readonly #context: TermContext;
  readonly #types = new Map<ComplexTypeComponent, ComplexType | undefined>();
  /** The types whose content is being built. */
  readonly #open = new Set<ComplexTypeComponent>();
  readonly #closingCycles: ElementTerm[] = [];
  #count = 0;

  constructor(context: TermContext) {
    this.#context = context;
  }

  root(component: ElementComponent): ElementTerm | undefined {
    const root = this.term(component, false) as ElementTerm | undefined;
    for (const element of root ? this.#closingCycles : []) {
      checkEndOfParent(element, this.#context.diagnostics);
      checkRecursionEnds(element, this.#context.diagnostics);
    }
    if (this.#closingCycles.length > 0) this.#context.diagnostics.throwIfErrors();
    return root;
  }

  term(component: TermComponent, hidden: boolean): Term | undefined {
    const { diagnostics, tunables } = this.#context;
    if (++this.#count > tunables.maxSchemaTerms) {
      const message = `the schema's groups expand to more terms than maxSchemaTerms (${tunables.maxSchemaTerms})`;
      diagnostics.error(message, component.location);
      diagnostics.throwIfErrors();
    }
    return diagnostics.attempt(() => {
      const term =
        component.kind === "element"
          ? this.#element(component, hidden)
          : this.#group(component, hidden);
      if (closesCycle(term)) this.#closingCycles.push(term as ElementTerm);
      else checkEndOfParent(term, diagnostics);
      return term;
    });
  }

  #element(component: ElementComponent, hidden: boolean): ElementTerm {
    const { type } = component;
    if (type.kind === "simple") return readElement(this.#context, component, undefined, hidden);
    const { diagnostics } = this.#context;
    if (!this.#types.has(type)) {
      const { documentation, location } = type;
      const built = { name: type.name ?? component.name, documentation, location } as ComplexType;
      this.#types.set(type, built);
      this.#open.add(type);
      const group = this.term(type.content, false) as GroupTerm | undefined;
      this.#open.delete(type);
      if (group) Object.assign(built, { group }, assignKeys(group, this.#context));
      else this.#types.set(type, undefined);
    }
    const use = {
      type: this.#types.get(type) ?? diagnostics.abandon(),
      ...(this.#open.has(type) && { closesCycle: true }),
    };
    return readElement(this.#context, component, use, hidden);
  }

  #group(component: GroupComponent, inHidden: boolean): GroupTerm {
    const { diagnostics, directions } = this.#context;
    const hidden = inHidden || component.hidden;
    const isDispatched =
      component.kind === "choice" && !!component.properties.find("choiceDispatchKey")?.text.trim();
    const keys = isDispatched
      ? component.children.map(({ properties }) =>
          diagnostics.attempt(() => readBranchKeys(properties)),
        )
      : undefined;
    const built = component.children.map((child) => this.term(child, hidden));
    const children = built.filter((child) => child !== undefined);
    if (children.length < built.length || keys?.includes(undefined)) diagnostics.abandon();
    const group = readGroup(this.#context, component, {
      children,
      hidden,
      keys: keys?.filter((each) => each !== undefined),
    });
    if (component.hidden && !inHidden && directions.includes("unparse") && !isOmissible(group)) {
      const names = elementsOf(group)
        .filter((each) => !isOmissible(each))
        .map(({ name }) => name);
      const message = `a hidden group cannot be unparsed unless its elements are optional or have outputValueCalc or a default: ${names.join(", ")}`;
      diagnostics.error(message, component.location, "hiddenGroupRef");
    }
    return group;
  }
}

function readDirections({ schema, tunables }: Omit<TermContext, "directions">): Direction[] {
  const policy =
    tunables.parseUnparsePolicy === "fromRoot"
      ? schema.root.properties.find("parseUnparsePolicy")?.text.trim()
      : tunables.parseUnparsePolicy;
  if (policy === "parseOnly") return ["parse"];
  return policy === "unparseOnly" ? ["unparse"] : ["parse", "unparse"];
}

/** Checks and types the properties of all that the root reaches. Throws a `SchemaError`. */
export function buildTerms(context: Omit<TermContext, "directions">): Document {
  const { schema, diagnostics } = context;
  const directions = readDirections(context);
  const root = new TermBuilder({ ...context, directions }).root(schema.root)!;
  if (!root) diagnostics.throwIfErrors();
  const { location } = root;
  const group = { ...emptySequence(root), children: [root] };
  const members = new Map([[root, { key: "root", conditional: false }]]);
  const type = {
    name: "document",
    documentation: undefined,
    location,
    group,
    members,
    choices: new Map(),
  };
  const hasExactEnumerations = (context.enumerations ?? "open") !== "open";
  return { root, type, directions, variables: schema.variables, hasExactEnumerations };
}
