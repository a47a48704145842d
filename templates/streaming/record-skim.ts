import {
  constantCount,
  undelimitedLengthInBits,
} from "../../generator/analysis/constant-length.js";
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
import { isRepresented } from "../../generator/terms/traits.js";
import { dispatchOn } from "../structure/choice.js";
import { code, Local } from "../code/code.js";
import { store } from "../sinks/collector.js";
import { sideFor } from "../structure/complex.js";
import { Frame, type Place } from "../context/frame.js";
import { align, delimited, leadIn, leadOut, skip } from "../framing/framing.js";
import { claimBits, evaluateCount, findExtent, passExtent } from "../framing/lengths.js";
import { processMember } from "../structure/sequence.js";
import { Separators } from "../framing/separators.js";
import { findField } from "../structure/simple.js";
import { clearTerm, objectFor } from "../sinks/storage.js";
import { attempt } from "../framing/uncertainty.js";
import { setVariables, withNewVariables } from "../expressions/variables.js";

/* Follows the framing of a record and leaves its values alone. See generator/analysis/skimming.ts. */

export class Skimmer {
  readonly #skim: Skim;
  /** Where the last delimiter ended, which shows that all before it belongs to the record. */
  readonly #confirmed: Local;
  readonly #endings: readonly PlacedDelimiter[];

  constructor(skim: Skim, confirmed: Local, endings: readonly PlacedDelimiter[]) {
    this.#endings = endings;
    this.#skim = skim;
    this.#confirmed = confirmed;
  }

  /** One occurrence. It fails where the framing does not tell what comes next. */
  occurrence(outer: Place, term: Term): void {
    const place = outer.with({ term, self: undefined, residue: undefined });
    const { framing } = term;
    const lengthInBits = undelimitedLengthInBits(term);
    if (lengthInBits !== undefined && (isOpaque(term) || !this.#skim.holdsParsed(term))) {
      const { leadingSkipInBits, alignmentInBits } = framing;
      const start = align(
        skip(place, framing, leadingSkipInBits, "data"),
        framing,
        alignmentInBits,
      );
      return void skip(start, framing, lengthInBits - leadingSkipInBits, "data");
    }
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
  #confirm({ out, position }: Place, delimiter?: DelimiterSetting): void {
    const isLast = this.#endings.some(({ setting }) => setting === delimiter);
    if (!isLast) out.assign(this.#confirmed, position);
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
    const { out, frame, target } = place;
    const fresh = target.layouts.newNode(content.type);
    const node = out.constant(element.name, objectFor(place, element, fresh));
    const holder = { node, side: sideFor(place, element, content) };
    const inner = new Frame(target, frame.instance.children.get(element)!, { frame, holder });
    const inside = place.with({ frame: inner, slot: 0, locals: undefined });
    if (this.#skim.holdsParsed(element)) clearTerm(inside, content.type.group);
    this.occurrence(inside, content.type.group);
    if (this.#skim.keeps(element)) store(place, element, node);
  }

  #group(outer: Place, group: GroupTerm): void {
    withNewVariables(outer, group.statements.newVariables, (place) => {
      setVariables(place, group.statements.setVariables);
      this.#framed(place, (inside) => {
        if (group.kind === "sequence") this.#sequence(inside, group);
        else this.#choice(inside, group);
      });
    });
  }

  #sequence(place: Place, { separator, children }: SequenceTerm): void {
    const separators = separator && new Separators(place, separator);
    const inside = (separators?.inside ?? place).with({ residue: undefined });
    for (const child of children) {
      this.#member(inside, child, isRepresented(child) ? separators : undefined);
    }
  }

  #choice(place: Place, choice: ChoiceTerm): void {
    const { out } = place;
    const { lengthInBits, dispatch, children } = choice;
    if (lengthInBits !== undefined) return void passExtent(claimBits(place, lengthInBits));
    if (dispatch)
      return dispatchOn(place, choice, (index) => this.#member(place, children[index]!));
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
    const own = place.with({ term, self: undefined });
    const total =
      occurs.kind === "expression"
        ? evaluateCount(own, occurs.count, "occursCount")
        : constantCount(term)!;
    own.refuseIf(code`${total} > ${place.state}.limits.maxOccurrences`, "too many occurrences");
    separators?.beforeUncertain(place);
    const index = new Local("index");
    place.out.block(code`for (let ${index} = 1; ${index} <= ${total}; ${index}++)`, () => {
      const start = place.mark("start");
      one(term.isArray ? place.with({ occursIndex: index }) : place);
      separators?.noteStarted(place);
      const isIdle = code`${place.position} === ${start} && ++${place.state}.emptyOccurrences > ${place.state}.limits.maxEmptyOccurrences`;
      own.refuseIf(isIdle, "too many occurrences");
    });
  }
}
