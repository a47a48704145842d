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
import type { ComplexType, Direction, Document, ElementTerm, GroupTerm, Term } from "./term.js";
import { elementsOf, isOmissible } from "./traits.js";

/** Builds terms bottom up. A term with an error inside is given up, but only after its siblings. */
class TermBuilder {
  readonly #context: TermContext;
  readonly #types = new Map<ComplexTypeComponent, ComplexType | undefined>();
  #count = 0;

  constructor(context: TermContext) {
    this.#context = context;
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
      checkEndOfParent(term, diagnostics);
      return term;
    });
  }

  #element(component: ElementComponent, hidden: boolean): ElementTerm {
    const { type } = component;
    if (type.kind === "simple") return readElement(this.#context, component, undefined, hidden);
    const { diagnostics } = this.#context;
    if (!this.#types.has(type)) {
      const group = this.term(type.content, false) as GroupTerm | undefined;
      const { documentation, location } = type;
      const name = type.name ?? component.name;
      this.#types.set(
        type,
        group && { name, documentation, location, group, ...assignKeys(group, this.#context) },
      );
    }
    return readElement(
      this.#context,
      component,
      this.#types.get(type) ?? diagnostics.abandon(),
      hidden,
    );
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
  const root = new TermBuilder({ ...context, directions }).term(schema.root, false) as ElementTerm;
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
