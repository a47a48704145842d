import { afterTerm, atEntry, type Residue } from "../../generator/analysis/alignment.js";
import type { ElementTerm } from "../../generator/terms/term.js";
import { code, rt } from "../code/code.js";
import { fileNameOf } from "../code/names.js";
import { Frame, type NodeAndSide } from "../context/frame.js";
import { startOfContent, type Place } from "../context/place.js";
import type { Program } from "../context/program.js";
import { attempt } from "../framing/backtracking.js";
import { oneLevelDown } from "../framing/limits.js";
import { Callee, callFrom, holdersInside, type Context } from "./functions.js";
import { processGroup } from "./group.js";
import { enclosing } from "./sequel.js";
import { awaiting } from "./variable-scopes.js";

/* One function for the content of a complex type, in each context that needs its own. */

function processContent(place: Place): void {
  const { out, state, position, frame, plan } = place;
  const { group } = frame.type;
  place.infoset.begin(place);
  const isRepeated =
    place.unparses && plan.needs.unparse.anchors.has(frame.type) && plan.pending.size > 0;
  if (!isRepeated) return processGroup(place, group);
  const passes = out.result("passes", code`${rt.startPasses}(${state}, ${position})`);
  const pass = () => {
    place.moveTo(code`${passes}.position`);
    const awaited = frame.type === plan.document.type ? [...plan.awaited] : [];
    awaiting(place, awaited, () => processGroup(place, group));
  };
  out.block(code`do`, pass, code` while (${passes}.again(${state}));`);
}

export function keyOfContext(
  program: Program,
  { instance, infoset, waits, residue }: Context,
): string {
  return `${program.idOf(instance)} ${program.idOf(infoset)} ${waits} ${residue}`;
}

export function contentFunction(program: Program, context: Context): Callee {
  const { plan } = program;
  const { type } = context.instance;
  let isNew = false;
  const callee = program.once(`content ${keyOfContext(program, context)}`, () => {
    isNew = true;
    const comment =
      type === plan.document.type
        ? undefined
        : `${type.name}, at ${fileNameOf(type.location)}:${type.location.line}.`;
    const qualifier = `in ${plan.useOf(context.instance)}`;
    return new Callee(program, context, { name: plan.nameOf(type), qualifier, comment });
  });
  return isNew ? callee.define(processContent) : callee;
}

/** Parses content in the function at hand, from the same place as its own function would. */
function mergeContent(place: Place, frame: Frame, residue: Residue, onFailure: () => void): void {
  const { out } = place;
  const start = startOfContent({ ...place, frame, residue });
  out.labelled("parsed", (done) => {
    attempt(start, "content", (trial) => {
      processContent(trial);
      out.line(done);
    });
    onFailure();
  });
}

/** Processes the children of a complex element. */
export function callContent(place: Place, element: ElementTerm, holder: NodeAndSide): Place {
  const { frame, program, state, waits } = place;
  const instance = frame.instance.children.get(element)!;
  const residue = atEntry(place.residue);
  const infoset = place.infoset.inside(element);
  const onFailure = () => place.exit(code`${state}.within(${place.site()})`);
  if (!place.unparses && place.sink.merges(place, element)) {
    mergeContent(
      place.with({ infoset }),
      new Frame(program, instance, { frame, holder }),
      residue,
      onFailure,
    );
  } else {
    const holderOf = holdersInside(frame, instance, holder);
    const callee = contentFunction(program, { instance, infoset, waits, residue });
    oneLevelDown(place, element, (depth) =>
      callFrom(infoset.leadsTo ? enclosing(place) : place, callee, { holderOf, depth }, onFailure),
    );
  }
  return place.with({ residue: afterTerm(instance.type.group, residue) });
}
