import { constantCount } from "../../generator/analysis/constant-length.js";
import type { PlacedDelimiter } from "../../generator/analysis/record-delimiters.js";
import {
  hasPlainContent,
  hasPlainCount,
  isOpaque,
  type Skim,
} from "../../generator/analysis/skimming.js";
import type {
  ChoiceTerm,
  ComplexContent,
  DelimiterSetting,
  ElementTerm,
  GroupTerm,
  SequenceTerm,
  Term,
} from "../../generator/terms/term.js";
import { trailerBitsOf } from "../../generator/terms/layer.js";
import { canBeZeroLength, isRepresented } from "../../generator/terms/traits.js";
import { code, Local } from "../code/code.js";
import { nameOfTerm, type Place } from "../context/place.js";
import { setVariables } from "../expressions/variables.js";
import { align, leadIn, leadOut, skip } from "../framing/alignment.js";
import { attempt } from "../framing/backtracking.js";
import { delimited } from "../framing/delimiters.js";
import { claimBits, evaluateCount, passExtent } from "../framing/lengths.js";
import { checkCount, countIfEmpty } from "../framing/limits.js";
import { Separators } from "../framing/separators.js";
import { introduce } from "../framing/wording.js";
import { dispatchOn } from "../structure/dispatch.js";
import { Callee, callFrom, holdersInside } from "../structure/functions.js";
import { findExtent } from "../structure/length-prefixed.js";
import { processMember } from "../structure/members.js";
import { newHolder } from "../structure/parse-element.js";
import { carriedReach, skimReach } from "../structure/parts.js";
import { processPieces, type SpanProcessor } from "../structure/pieces.js";
import { spansOf } from "../structure/sequence.js";
import { findField } from "../structure/simple.js";
import { withNewVariables } from "../structure/variable-scopes.js";

/* Follows the framing of a record and leaves its values alone. See generator/analysis/skimming.ts. */

/** Passes over bits that start with the term at hand. */
function passOver(place: Place, lengthInBits: number): void {
  const { framing } = place.term;
  const { leadingSkipInBits, alignmentInBits } = framing;
  const start = align(skip(place, framing, leadingSkipInBits, "data"), framing, alignmentInBits);
  skip(start, framing, lengthInBits - leadingSkipInBits, "data");
}

export class Skimmer {
  readonly #skim: Skim;
  readonly #endings: readonly PlacedDelimiter[];

  constructor(skim: Skim, endings: readonly PlacedDelimiter[]) {
    this.#endings = endings;
    this.#skim = skim;
  }

  /** One occurrence. It fails where the framing does not tell what comes next. */
  occurrence(outer: Place, term: Term): void {
    const place = outer.with({ term, residue: undefined });
    const lengthInBits = this.#skim.skippedBits(term);
    if (lengthInBits !== undefined) return passOver(place, lengthInBits);
    if (!hasPlainContent(term)) return place.exit();
    if (term.kind !== "element") return this.#group(place, term);
    const { content } = term;
    if (content.kind === "calculated") return;
    if (content.kind === "enumeration") return this.occurrence(place, content.rep);
    this.#framed(place, (inside) => {
      if (content.kind === "simple") passExtent(findField(inside, content));
      else if (isOpaque(term)) passExtent(findExtent(inside, content.length, content.encoding));
      else this.#children(inside, term, content);
    });
  }

  /** Comes after a delimiter. The record's last one is left for a scan to find. */
  #confirm(place: Place, delimiter?: DelimiterSetting): void {
    const known = place.recall(skimReach);
    const isLast = this.#endings.some(({ setting }) => setting === delimiter);
    if (known && !isLast) place.out.line(code`${known}.confirmed = ${place.position};`);
  }

  #framed(place: Place, body: (inside: Place) => void): void {
    const { framing } = place.term;
    const after = delimited(leadIn(place, framing), framing, undefined, (inside) => {
      if (framing.initiator) this.#confirm(inside, framing.initiator);
      body(inside);
      return inside.with({ residue: undefined });
    });
    if (framing.terminator) this.#confirm(after, framing.terminator);
    leadOut(after, framing);
  }

  #children(place: Place, element: ElementTerm, content: ComplexContent): void {
    const { frame, program, plan, infoset, waits } = place;
    const holder = newHolder(place, element, content);
    const instance = frame.instance.children.get(element)!;
    const carried = carriedReach(place);
    const callee = program.once(
      `skim ${program.idOf(this.#skim)} ${program.idOf(instance)} ${this.#skim.holdsParsed(element)}`,
      () => {
        const naming = {
          name: `end of ${plan.nameOf(content.type)}`,
          qualifier: `in ${plan.useOf(instance)}`,
        };
        const own = new Callee(program, { instance, infoset, waits, residue: 0 }, naming, carried);
        return own.define((start) => {
          const inside = start.with({ residue: undefined }).knowing(skimReach, own.carried.reach);
          if (this.#skim.holdsParsed(element)) inside.sink.clear(inside, content.type.group);
          this.occurrence(inside, content.type.group);
        });
      },
    );
    callFrom(place, callee, { holderOf: holdersInside(frame, instance, holder), carried });
    if (this.#skim.keeps(element)) place.sink.store(place, element, holder.node);
  }

  #group(outer: Place, group: GroupTerm): void {
    withNewVariables(outer, group.statements.newVariables, (place) => {
      setVariables(place, group.statements.setVariables);
      this.#framed(place, (inside) => {
        if (group.kind === "sequence") this.#sequence(inside, group);
        else this.#choice(inside, group);
        if (group.kind === "sequence" && group.layer)
          passOver(inside.with({ residue: undefined }), trailerBitsOf(group.layer));
      });
    });
  }

  #sequence(place: Place, sequence: SequenceTerm): void {
    const { separator, children } = sequence;
    const outer = separator && new Separators(place, separator);
    const span: SpanProcessor = (inside, separators, { first, end }) => {
      for (let at = first; at < end; at++) {
        const child = children[at]!;
        const [count, lengthInBits] = separators
          ? [0, 0]
          : this.#skim.skippedTogether(children, at, end);
        let parsed = at;
        while (parsed < end && this.#skim.parses(children[parsed]!)) parsed++;
        if (parsed > at + 1 && !separators) {
          spansOf(sequence)(
            inside,
            undefined,
            { first: at, end: parsed, isApart: false },
            () => {},
          );
          at = parsed - 1;
        } else if (count > 1) {
          inside.out.comment(
            [child, children[(at += count - 1)]!]
              .map((each) => nameOfTerm(inside.frame, each))
              .join(" to "),
          );
          passOver(inside.with({ term: child }), lengthInBits);
        } else this.#member(inside, child, isRepresented(child) ? separators : undefined);
      }
      return inside;
    };
    const inside = (outer?.inside ?? place).with({ residue: undefined });
    processPieces(inside, sequence, outer, place.plan.fast.pieces(sequence), "end of", span);
  }

  #choice(place: Place, choice: ChoiceTerm): void {
    const { out } = place;
    const { lengthInBits, dispatch, children } = choice;
    if (lengthInBits !== undefined) return void passExtent(claimBits(place, lengthInBits));
    if (dispatch)
      return dispatchOn(place, choice, "end of", (at, index) => this.#member(at, children[index]!));
    const start = place.mark("start");
    out.labelled("chosen", (done) => {
      for (const branch of children) {
        attempt(place, "branch", (trial) => {
          this.#member(trial, branch);
          out.line(done);
        });
        place.moveTo(start);
      }
      place.exit();
    });
  }

  /** All the occurrences of a term, with their separators. */
  #member(place: Place, term: Term, separators?: Separators): void {
    if (this.#skim.parses(term)) return processMember(place, term, { separators });
    if (!hasPlainCount(term)) return place.exit();
    if (term.kind === "element" && isRepresented(term)) introduce(place, term);
    const one = (at: Place) => {
      separators?.before(at);
      if (separators && separators.leads !== false) this.#confirm(at);
      this.occurrence(at, term);
      separators?.after(at);
    };
    if (term.kind !== "element" || term.occurs.kind === "once") {
      one(place);
      return separators?.afterCertain();
    }
    const { occurs } = term;
    const own = place.with({ term });
    const total =
      occurs.kind === "expression"
        ? evaluateCount(own, occurs.count, "occursCount")
        : constantCount(term)!;
    checkCount(place, term, total);
    separators?.beforeUncertain(place);
    const index = new Local("index");
    place.out.block(code`for (let ${index} = 1; ${index} <= ${total}; ${index}++)`, () => {
      const start = place.mark("start");
      one(term.isArray ? place.with({ occursIndex: index }) : place);
      separators?.noteStarted(place);
      if (canBeZeroLength(term)) countIfEmpty(place, term, start);
    });
  }
}
