import { movingPrefixOf } from "../../generator/analysis/prefixes.js";
import { isBigInteger } from "../../generator/schema/value-type.js";
import { fixedLengthInBits } from "../../generator/terms/length.js";
import type {
  ElementTerm,
  Encoding,
  Length,
  SimpleContent,
  Varint,
} from "../../generator/terms/term.js";
import { code, joined, Local, rt, type Operand } from "../code/code.js";
import { plus } from "../code/conditions.js";
import type { Place } from "../context/place.js";
import { checkConstraints } from "../expressions/facets.js";
import { charsetOf, fillByteFor } from "../expressions/settings.js";
import { align } from "../framing/alignment.js";
import { claimExtent, type Extent } from "../framing/lengths.js";
import { withoutGaps } from "../framing/measures.js";
import { parseOccurrence } from "./parse-element.js";
import { unparseOccurrence } from "./unparse-element.js";

/* lengthKind "prefixed" (section 12.3.4). */

type Prefixed = Length & { readonly kind: "prefixed" };

/** How often content is written again before the length of its prefix must have settled. */
const maxAttempts = 8;

/** The prefix as a part of the element at hand, so that errors name that. */
function prefixOf({ term }: Place, { prefix }: Prefixed): ElementTerm {
  return { ...prefix, name: term.kind === "element" ? term.name : prefix.name };
}

/** What the prefix adds to the length that it states, given the bits that it took. */
function ownShare({ prefix, includesPrefix, unitInBits }: Prefixed, bits: Operand): Operand {
  if (!includesPrefix) return 0;
  const { length } = prefix.content as SimpleContent;
  if (length.kind !== "fixed") return code`(${bits}) / ${unitInBits || 8}`;
  return unitInBits === 0
    ? length.count
    : Math.ceil((length.count * length.unitInBits) / unitInBits);
}

function checkFacets(place: Place, prefix: ElementTerm, value: Operand): void {
  if (Object.values(prefix.facets).every((facet) => facet === undefined)) return;
  const message = code`${"the facets of the prefix do not allow the length "} + ${value}`;
  place.refuseIf(code`!${checkConstraints(place, prefix, value)}`, message);
}

/** The fill before a varint is no part of the prefix. */
function startOfPrefix(place: Place, { prefix }: Prefixed): Place {
  const isVarint = (prefix.content as SimpleContent).length.kind === "varint";
  return isVarint ? align(place, prefix.framing, 8) : place;
}

function parsePrefix(outer: Place, length: Prefixed): { after: Place; count: Operand } {
  const place = startOfPrefix(outer, length);
  const { out, position } = place;
  const prefix = prefixOf(place, length);
  const { type } = prefix.content as SimpleContent;
  const start = out.constant("prefixStart", position);
  const { after, value } = parseOccurrence(place, prefix, { isRequired: true });
  checkFacets(place, prefix, value);
  const share = ownShare(length, code`${position} - ${start}`);
  const stated = isBigInteger(type) ? code`Number(${value})` : value;
  const count = out.constant("statedLength", share === 0 ? stated : code`${stated} - ${share}`);
  if (share !== 0 || type.min === undefined || type.min < 0n) {
    place.refuseIf(
      code`${count} < 0`,
      code`${"the prefixed length is negative: "} + ${count}`,
      "schema",
    );
  }
  return { after: place.with({ residue: after.residue }), count };
}

/** Finds the content of an element whose length needs no scan for delimiters, after any prefix. */
export function findExtent(
  place: Place,
  length: Length,
  encoding: Encoding | undefined,
  aligned?: (start: Place) => Place,
): Extent {
  if (length.kind !== "prefixed") return claimExtent(place, length, encoding, aligned);
  const { after, count } = parsePrefix(place, length);
  return claimExtent(
    after,
    { kind: "stated", unitInBits: length.unitInBits, count },
    encoding,
    aligned,
  );
}

/** Writes the content, fills its last unit, and gives the units that it took. */
function writeCounted(
  place: Place,
  { unitInBits }: Prefixed,
  encoding: Encoding | undefined,
  body: (inside: Place) => void,
): Operand {
  const { out, state, position } = place;
  const start = out.constant("start", position);
  body(place);
  if (unitInBits === 0) {
    const operands = joined([place.bytes, charsetOf(place, encoding!), start, position]);
    return out.constant("length", code`${rt.countCharacters}(${operands})`);
  }
  if (unitInBits === 1) return out.constant("length", code`${position} - ${start}`);
  const count = out.constant("length", code`Math.ceil((${position} - ${start}) / ${unitInBits})`);
  const operands = [state, position, start, code`${count} * ${unitInBits}`];
  place.moveTo(
    code`${rt.fillBox}(${joined([...operands, fillByteFor(place, place.term.framing)])})`,
  );
  return count;
}

/** Moves the content that ends here up, if a varint that states `count` needs more than one byte. */
function widenPrefix(
  place: Place,
  length: Prefixed,
  { form }: Varint,
  start: Operand,
  count: Operand,
): Operand {
  const { out, state, position } = place;
  const share = length.includesPrefix ? 8 / length.unitInBits : undefined;
  const operands = joined([state, start, position, count, form, share]);
  const bits = out.result("prefixBits", code`${rt.widenPrefix}(${operands})`);
  out.line(code`${position} += ${bits} - 8;`);
  return bits;
}

/** A prefix is reserved and patched if it can be. Any other is written until it is right. */
export function unparsePrefixed(
  outer: Place,
  length: Prefixed,
  encoding: Encoding | undefined,
  body: (inside: Place) => void,
): void {
  const place = startOfPrefix(outer, length);
  const { out, state, position } = place;
  const prefix = prefixOf(place, length);
  const varint = movingPrefixOf(place.term as ElementTerm);
  const bits = varint ? 8 : fixedLengthInBits((prefix.content as SimpleContent).length);
  const start = out.constant("prefixStart", position);
  const isKnown = withoutGaps(place);
  if (bits !== undefined) {
    place.reserve(bits);
    const count = writeCounted(place.advance(bits), length, encoding, body);
    const patch = () => {
      const taken = varint ? widenPrefix(place, length, varint, start, count) : bits;
      const end = out.constant("end", position);
      const stated = out.constant("stated", plus(count, ownShare(length, taken)));
      place.moveTo(start);
      unparseOccurrence(place, prefix, stated);
      checkFacets(place, prefix, stated);
      place.moveTo(end);
    };
    return out.if(isKnown, patch);
  }
  const variables = out.constant("variables", code`${state}.variables`);
  const [stated, attempt] = [new Local("stated"), new Local("attempt")];
  out.labelled("prefixed", (leave) =>
    out.block(code`for (let ${stated} = 0, ${attempt} = 1; ; ${attempt}++)`, () => {
      unparseOccurrence(place, prefix, stated);
      const share = out.constant("share", ownShare(length, code`${position} - ${start}`));
      const count = writeCounted(place.with({ residue: undefined }), length, encoding, body);
      out.if(code`${count} + ${share} === ${stated}`, () => {
        checkFacets(place, prefix, stated);
        out.line(leave);
      });
      place.refuseIf(code`${attempt} === ${maxAttempts}`, "the prefix and the length never agree");
      out.line(code`${stated} = ${count} + ${share};`);
      out.line(code`${state}.variables = ${variables};`);
      place.moveTo(start);
    }),
  );
}
