import { splitList } from "../../runtime-min/text/literal.js";
import type { GroupComponent } from "../schema/components.js";
import { checkChoice } from "./choice.js";
import { noFraming, readFraming } from "./framing.js";
import { readLayer } from "./layer.js";
import { TermReader, type TermContext } from "./reader.js";
import { checkSequence, readSeparator } from "./sequence.js";
import { readStatements } from "./statements.js";
import type { BranchKeys, ChoiceTerm, GroupTerm, SequenceTerm, Term } from "./term.js";
import { isRepresented } from "./traits.js";

type Common = Pick<
  GroupTerm,
  "name" | "location" | "hidden" | "children" | "statements" | "expressions"
>;

/** Sections 12.2, 14 and 15: with initiatedContent, every child must show its initiator. */
function readInitiatedContent(reader: TermReader, children: readonly Term[]): boolean {
  if (!reader.properties.flag("initiatedContent", children.length > 0 ? undefined : "no"))
    return false;
  for (const child of children.filter(isRepresented)) {
    const { initiator } = child.framing;
    const refuse = (why: string) => {
      const message = `the group has initiatedContent yes, so ${why}`;
      reader.context.diagnostics.error(message, child.location, "initiatedContent");
    };
    if (!initiator) refuse("this term needs an initiator");
    else if (initiator.canBeEmpty) {
      const why = "this term's initiator must not match zero-length data";
      if (splitList(initiator.text as string).length === 1) refuse(why);
      else
        reader.warn(
          "failsIfReached",
          `the group has initiatedContent yes, so ${why}`,
          child.location,
        );
    } else if (child.kind === "element" && "nil" in child.content) {
      const { nil, emptyPolicy } = child.content;
      const policies = {
        emptyValueDelimiterPolicy: emptyPolicy,
        nilValueDelimiterPolicy: nil?.kind === "logicalValue" ? undefined : nil?.policy,
      };
      for (const [property, policy] of Object.entries(policies)) {
        if (policy?.initiator !== false) continue;
        const message = `the group has initiatedContent yes, so ${property} should keep the initiator`;
        reader.warn("delimiterPolicyError", message, child.location);
      }
    }
  }
  return true;
}

function groupFraming(reader: TermReader, fills: boolean) {
  const needs = { implicitAlignmentInBits: 1, fills, scansForTerminator: false };
  // Only an element's terminator can be missing (section 12.2).
  return { ...readFraming(reader, needs), finalTerminatorCanBeMissing: false };
}

/** What a group's term will say, for those who need it sooner. */
export function readGroupAlignment(context: TermContext, component: GroupComponent): number {
  const reader = new TermReader(context, component);
  const hasLayer = component.kind === "sequence" && readLayer(reader);
  return hasLayer ? 8 : groupFraming(reader, false).alignmentInBits;
}

function readSequence(reader: TermReader, common: Common): SequenceTerm {
  const layer = readLayer(reader);
  if (layer) {
    // A layer's sequence has no properties of its own but the layer, and starts on a byte.
    const [other] = reader.properties.unread();
    if (other) reader.properties.fail(other, "cannot be on a sequence with dfdlx:layer");
    const plain = { separator: undefined, unordered: false, initiatedContent: false };
    return {
      kind: "sequence",
      ...common,
      ...plain,
      layer,
      framing: { ...noFraming, alignmentInBits: 8 },
    };
  }
  const unordered =
    reader.properties.oneOf("sequenceKind", ["ordered", "unordered"]) === "unordered";
  return {
    kind: "sequence",
    ...common,
    layer,
    unordered,
    separator: readSeparator(reader, unordered),
    framing: groupFraming(reader, false),
    initiatedContent: readInitiatedContent(reader, common.children),
  };
}

function readChoice(
  reader: TermReader,
  common: Common,
  keys: BranchKeys[] | undefined,
): ChoiceTerm {
  const { properties } = reader;
  const isExplicit = properties.oneOf("choiceLengthKind", ["implicit", "explicit"]) === "explicit";
  return {
    kind: "choice",
    ...common,
    lengthInBits: isExplicit ? properties.integer("choiceLength") * 8 : undefined,
    dispatch: keys && {
      key: reader.computed("choiceDispatchKey", { primitive: "string" }, "parse"),
      keys,
    },
    framing: groupFraming(reader, isExplicit),
    initiatedContent: readInitiatedContent(reader, common.children),
  };
}

/** A sequence that the schema does not have, with nothing in or around it. */
export function emptySequence({ location }: Pick<Term, "location">): SequenceTerm {
  return {
    kind: "sequence",
    name: undefined,
    location,
    framing: noFraming,
    statements: { tests: [], newVariables: [], setVariables: [] },
    expressions: [],
    children: [],
    ...{ hidden: false, initiatedContent: false, unordered: false },
    ...{ separator: undefined, layer: undefined },
  };
}

export function readGroup(
  context: TermContext,
  component: GroupComponent,
  parts: Pick<Common, "children" | "hidden"> & { readonly keys: BranchKeys[] | undefined },
): GroupTerm {
  const reader = new TermReader(context, component);
  const common: Common = {
    name: component.name,
    location: component.location,
    hidden: parts.hidden,
    children: parts.children,
    statements: readStatements(reader, component.statements, "before"),
    expressions: reader.expressions,
  };
  const group =
    component.kind === "sequence"
      ? readSequence(reader, common)
      : readChoice(reader, common, parts.keys);
  if (group.kind === "sequence") checkSequence(reader, group);
  else checkChoice(reader, group);
  reader.warnOfUnusedProperties();
  return group;
}
