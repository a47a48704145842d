import type { Diagnostics } from "../../diagnostics/diagnostics.js";
import {
  pathTo,
  type Branch,
  type ChoicePart,
  type ElementPart,
  type Gap,
  type Part,
} from "../layout/parts.js";
import type { Settings } from "../settings.js";
import { labelOf } from "../syntax/items.js";
import { checkDistinct, discriminatorOf, dispatchOf } from "./selectors.js";
import {
  annotation,
  complexType,
  dfdl,
  standalone,
  tag,
  type Attributes,
  type Tag,
} from "./tags.js";
import { valueForm } from "./values.js";

/* The parts of a record as elements and groups. */

/** The elements around a place. */
type Context = readonly ElementPart[];

/** Daffodil's limit for dfdl:leadingSkip. */
const maxSkipInBytes = 1024;

/** A field that the end of a line may cut short. */
function cutLength(length: number): Attributes {
  return { lengthKind: "pattern", lengthPattern: `[^\\r\\n\\x85]{0,${length}}` };
}

/** The length to which a string is padded when its own is found by a pattern. */
function paddedString(length: number): Tag {
  const restriction = tag(
    "xs:restriction",
    { base: "xs:string" },
    tag("xs:minLength", { value: length }),
  );
  return tag("xs:simpleType", {}, restriction);
}

export class ContentWriter {
  /** The global groups that hide what --filler skip cannot pass over by a constant. */
  readonly groups: Tag[] = [];
  readonly #settings: Settings;
  readonly #diagnostics: Diagnostics;

  constructor(settings: Settings, diagnostics: Diagnostics) {
    this.#settings = settings;
    this.#diagnostics = diagnostics;
  }

  /** The encoding for bytes that may be anything, if that is not the default. */
  get rawEncoding(): string | undefined {
    const { raw, charset } = this.#settings;
    return raw === charset ? undefined : raw.name;
  }

  tagsOf(parts: readonly Part[], context: Context): Tag[] {
    const tags: Tag[] = [];
    for (const [at, part] of parts.entries()) {
      if (part.kind === "element") tags.push(...this.#countCheck(part), this.#element(part));
      else if (part.kind === "choice") tags.push(this.#choice(part));
      else if (this.#settings.filler === "keep") tags.push(this.gap(part, context));
      else if (typeof part.length !== "number" || part.mayBeCut || part.length > maxSkipInBytes)
        tags.push(this.hidden(this.gap(part, context)));
      else tags.push(this.#skip(part.length, part, parts[at - 1], tags));
    }
    return tags;
  }

  /** A skip joins the field before it, so that the fields around it stay one run. */
  #skip(
    length: number,
    { description, location }: Gap,
    before: Part | undefined,
    tags: Tag[],
  ): Tag {
    if (before?.kind !== "element" || before.placed.item.occurs || !before.placed.storage)
      return {
        ...tag("xs:sequence", dfdl({ leadingSkip: length })),
        comment: description,
        location,
      };
    const field = tags.pop()!;
    return { ...field, attributes: { ...field.attributes, ...dfdl({ trailingSkip: length }) } };
  }

  /** A reference to a new group that hides a string, which is written as padding. */
  hidden(element: Tag): Tag {
    const name = `skipped${this.groups.length + 1}`;
    const dropped = { default: undefined, minOccurs: undefined };
    const attributes = {
      ...element.attributes,
      ...dropped,
      ...dfdl({ outputValueCalc: "{ '' }" }),
    };
    this.groups.push(tag("xs:group", { name }, tag("xs:sequence", {}, { ...element, attributes })));
    return { ...tag("xs:sequence", dfdl({ hiddenGroupRef: name })), location: element.location };
  }

  gap({ name, length, description, notes, location, mayBeCut }: Gap, context: Context): Tag {
    const encoding = this.rawEncoding;
    const make = (attributes: Attributes, properties: Attributes, ...type: Tag[]): Tag => ({
      ...tag(
        "xs:element",
        {
          name,
          type: type[0] ? undefined : "xs:string",
          ...attributes,
          ...dfdl({ ...properties, encoding }),
        },
        ...annotation(notes),
        ...type,
      ),
      comment: description,
      location,
    });
    if (length === "rest") {
      // Its length is kept, unless the record has one of its own.
      const textTrimKind = this.#settings.framing === "fixed" ? undefined : "none";
      return make({ minOccurs: 0 }, { lengthKind: "delimited", textTrimKind, textPadKind: "none" });
    }
    if (typeof length === "number")
      return mayBeCut
        ? make({}, cutLength(length), paddedString(length))
        : make({ default: "" }, { length });
    const { item, size } = length.placed;
    const lacking = `${item.occurs!.max} - fn:count(../${pathTo(length, context)})`;
    // It has no default, since Daffodil fails on one where the table is full.
    return make({}, { length: size === 1 ? `{ ${lacking} }` : `{ (${lacking}) * ${size} }` });
  }

  #countCheck({ count, placed, scope }: ElementPart): Tag[] {
    const max = placed.item.occurs?.max;
    if (!count || max === Infinity) return [];
    const path = pathTo(count, scope.path);
    const test = `{ ${path} ge 0 and ${path} le ${max} }`;
    const message = `${labelOf(count.placed.item)} is not from 0 to ${max}`;
    return [
      { ...standalone(tag("dfdl:assert", { test, message })), location: placed.item.location },
    ];
  }

  #occurs(element: ElementPart): Attributes {
    const { placed, count, scope } = element;
    if (!placed.item.occurs) return {};
    const { min, max } = placed.item.occurs;
    if (!count) return { minOccurs: max, maxOccurs: max, ...dfdl({ occursCountKind: "fixed" }) };
    const occursCount = `{ ${pathTo(count, [...scope.path, element])} }`;
    return {
      minOccurs: min,
      maxOccurs: max === Infinity ? "unbounded" : max,
      ...dfdl({ occursCountKind: "expression", occursCount }),
    };
  }

  /** `first` comes before the children of a group. */
  #element(element: ElementPart, first: readonly Tag[] = []): Tag {
    const { name, placed, scope, parts } = element;
    const { item, offset, storage } = placed;
    const context = [...scope.path, element];
    const [attributes, ...type] = storage
      ? this.#value(element, context)
      : [dfdl({ lengthKind: "implicit" }), complexType([...first, ...this.tagsOf(parts, context)])];
    const all = { name, type: attributes.type, ...this.#occurs(element), ...attributes };
    return {
      ...tag("xs:element", all, ...annotation(item.notes), ...type),
      comment: item.source ? `${item.source} (offset ${offset})` : undefined,
      location: item.location,
    };
  }

  #value({ placed, counts, mayBeCut }: ElementPart, context: Context): [Attributes, ...Tag[]] {
    const { type, format, properties, shortfall } = valueForm(placed, this.#settings);
    const { item, size } = placed;
    if (shortfall)
      this.#diagnostics.warn(
        "copybookBytes",
        `${labelOf(item)} is read as ${shortfall}`,
        item.location,
      );
    if (mayBeCut && type === "xs:string")
      return [dfdl({ ...cutLength(size), ...properties }), paddedString(size)];
    const length = mayBeCut ? { ...cutLength(size), textOutputMinLength: size } : { length: size };
    const outputValueCalc = counts && `{ fn:count(${pathTo(counts, context)}) }`;
    return [{ type, ...dfdl({ ref: format, ...length, ...properties, outputValueCalc }) }];
  }

  #branch(branch: Branch, context: Context, branchKey: string | undefined): Tag {
    const [view, ...others] = branch.parts as [ElementPart, ...Part[]];
    const test = (inner: Context) =>
      branchKey === undefined ? discriminatorOf(branch, inner, this.#settings) : [];
    const key = dfdl({ choiceBranchKey: branchKey });
    const { item, storage } = view.placed;
    if (others.length > 0 || item.occurs || (storage && test(context).length > 0)) {
      const children = [...test(context), ...this.tagsOf(branch.parts, context)];
      return { ...tag("xs:sequence", key, ...children), location: item.location };
    }
    const element = this.#element(view, test([...context, view]));
    return { ...element, attributes: { ...element.attributes, ...key } };
  }

  #choice(choice: ChoicePart): Tag {
    checkDistinct(choice, this.#settings);
    const dispatch = dispatchOf(choice, this.#settings);
    const branches = choice.branches.map((branch, at) =>
      this.#branch(branch, choice.scope.path, dispatch?.branchKeys[at]),
    );
    const { location } = choice.branches[0]!.view.item;
    return {
      ...tag("xs:choice", dfdl({ choiceDispatchKey: dispatch?.key }), ...branches),
      location,
    };
  }
}
