import { afterTerm, type Residue } from "../../generator/analysis/alignment.js";
import { alignsBeyondByte } from "../../generator/analysis/prefixes.js";
import type { Constant } from "../../generator/codecs/plan.js";
import { endOfParentElements } from "../../generator/terms/end-of-parent.js";
import { trailerBitsOf } from "../../generator/terms/layer.js";
import type { LayerUse, SequenceTerm } from "../../generator/terms/term.js";
import { elementsOf } from "../../generator/terms/traits.js";
import {
  code,
  Imported,
  joined,
  propertyKey,
  rt,
  runtimeType,
  type Operand,
} from "../code/code.js";
import { all } from "../code/conditions.js";
import { literal } from "../code/literals.js";
import { dataAt, type Place } from "../context/place.js";
import { variableIndex } from "../expressions/operations.js";
import { assignVariable, leavePending } from "../expressions/variables.js";
import { align } from "../framing/alignment.js";
import { returnIfUnread, skipLayerPadding, watchingRest } from "../framing/dropped.js";
import { withoutGaps } from "../framing/measures.js";
import { processChecksum } from "../values/checksum.js";
import { endingInBox } from "./boxes.js";
import { followedBy } from "./sequel.js";

/* dfdlx:layer: a sequence whose bytes are transformed. */

function parametersOf(place: Place, { parameters, constants }: LayerUse): Operand {
  if (constants) return place.constant("layerParameters", literal(constants as Constant));
  if (parameters.length === 0) return place.constant("noParameters", code`{}`);
  const entries = parameters.map((variable) => {
    const operands = joined([place.state, variableIndex(place.program, variable), variable.name]);
    return code`${propertyKey(variable.name)}: ${rt.readVariable}(${operands})`;
  });
  return place.fallible(
    "parameters",
    code`${runtimeType("LayerVariables")}`,
    code`{ ${joined(entries)} }`,
  );
}

function assignResults(place: Place, { results }: LayerUse, values: Operand): void {
  for (const variable of results) {
    assignVariable(
      place,
      variable,
      code`${rt.layerResult}(${values}, ${variable.name}, ${variable.primitive})`,
    );
  }
}

function parseLayer(place: Place, layer: LayerUse, body: (inside: Place) => void): void {
  const { out, state, position } = place;
  const operands = joined([
    state,
    position,
    new Imported(layer.definition),
    parametersOf(place, layer),
  ]);
  const decoded = place.decided(
    "decoded",
    code`${rt.decodeLayer}(${operands})`,
    code`${runtimeType("DecodedLayer")} | ${rt.Fault}`,
  );
  out.if(code`${decoded} instanceof ${rt.Fault}`, () =>
    place.exit(code`${state}.failWith(${place.site()}, ${position}, ${decoded})`),
  );
  const open = out.result("layer", code`${rt.openLayer}(${state}, ${position}, ${decoded})`);
  place.moveTo(0);
  const close = (after: Place) => {
    after.moveTo(code`${rt.closeLayer}(${state}, ${open}, ${position})`);
    if (layer.definition.mayBePadded) skipLayerPadding(after);
    if (layer.definition.checksum) processChecksum(after, layer, code`${open}.position`);
    else assignResults(after, layer, code`${open}.decoded.results`);
  };
  const dropsRest = code`${rt.dropsRest}(${open}, ${position})`;
  const sequel = (after: Place) => {
    out.if(!layer.definition.checksum && dropsRest, () => returnIfUnread(after));
    close(after);
  };
  const content = () => body(followedBy(place.with(dataAt(place.frame, place.waits)), sequel));
  if (layer.definition.checksum) content();
  else watchingRest(place, content, dropsRest);
  close(place);
}

/** The content is parsed where it is, as that of an element of fixed length would be. */
function parseInPlace(
  place: Place,
  layer: LayerUse,
  lengthInBytes: number,
  body: (inside: Place) => void,
): void {
  const { out, state, position } = place;
  const parameters = parametersOf(place, layer);
  const end = out.constant("end", code`${position} + ${lengthInBytes * 8}`);
  place.require(end, `${lengthInBytes} byte(s) for the ${layer.definition.name} layer`);
  const operands = joined([place.bytes, code`${position} / 8`, parameters]);
  const results = place.fallible(
    "results",
    code`${runtimeType("LayerVariables")}`,
    code`${new Imported(layer.definition)}.inPlace!.resultsOf(${operands})`,
  );
  const origin = out.constant("origin", code`${state}.origin`);
  out.line(code`${state}.origin = 0 - ${position};`);
  const outerBox = out.result("outerBox", code`${state}.confine(${end})`);
  watchingRest(place, () => body(endingInBox(place)));
  out.line(code`${state}.confine(${outerBox});`);
  out.line(code`${state}.origin = ${origin};`);
  place.moveTo(end);
  assignResults(place, layer, results);
}

/**
 * Whether the content of a checksum needs all its input at once: to know where that ends, or
 * because a cursor would discard the records in it.
 */
function needsWholeInput({ term, infoset: { leadsTo } }: Place): boolean {
  const { children } = term as SequenceTerm;
  return children.flatMap(endOfParentElements).length > 0 || elementsOf(term).includes(leadsTo!);
}

/** The content is parsed where it is. In a specified length, it leaves room for the checksum. */
function parseChecked(place: Place, layer: LayerUse, body: (inside: Place) => void): void {
  const { out, state, position } = place;
  const bits = trailerBitsOf(layer);
  const start = place.mark("start");
  const origin = alignsBeyondByte(place.term) && out.constant("origin", code`${state}.origin`);
  if (origin) out.line(code`${state}.origin = 0 - ${position};`);
  const outerBox = bits > 0 && out.constant("outerBox", code`${state}.box`);
  const box = outerBox && code`Math.max(${outerBox} - ${bits}, ${position})`;
  if (box) out.if(code`${state}.box >= 0`, () => out.line(code`${state}.confine(${box});`));
  body(place);
  if (outerBox) out.line(code`${state}.confine(${outerBox});`);
  if (origin) out.line(code`${state}.origin = ${origin};`);
  const { children, framing } = place.term as SequenceTerm;
  const residue = children.reduce<Residue>((before, child) => afterTerm(child, before), 0);
  processChecksum(align(place.with({ residue }), framing, 8), layer, start);
}

function unparseLayer(place: Place, layer: LayerUse, body: (inside: Place) => void): void {
  const { out, state, position } = place;
  const mayWait = place.plan.pending.size > 0;
  if (mayWait) out.line(code`${state}.missed = false;`);
  const parameters = parametersOf(place, layer);
  const misses = out.constant("misses", code`${state}.misses`);
  if (mayWait) out.if(code`${state}.missed`, () => out.line(code`${rt.noteMiss}(${state});`));
  const start = out.constant("start", position);
  const origin = out.constant("origin", code`${state}.origin`);
  const hasNoGaps = withoutGaps(place);
  out.line(code`${state}.origin = ${position};`);
  body(place);
  out.line(code`${state}.origin = ${origin};`);
  out.line(code`${state}.site = ${place.site()};`);
  const encode = () => {
    const operands = joined([state, new Imported(layer.definition), parameters, start, position]);
    const encoded = out.result("encoded", code`${rt.encodeLayer}(${operands})`);
    place.moveTo(code`${encoded}.end`);
    if (layer.definition.checksum) processChecksum(place, layer, start);
    else assignResults(place, layer, code`${encoded}.results`);
  };
  out.if(all(!mayWait || code`${state}.misses === ${misses}`, hasNoGaps), encode, () => {
    if (!layer.definition.preservesLength) out.line(code`${state}.leaveGap(8);`);
    const bits = trailerBitsOf(layer);
    if (bits > 0) place.reserve(bits);
    place.advance(bits);
    for (const variable of layer.results) leavePending(place, variable);
  });
}

export function processLayer(outer: Place, layer: LayerUse, body: (inside: Place) => void): Place {
  const place = align(outer, outer.term.framing, 8);
  const { inPlace, checksum } = layer.definition;
  if (place.unparses) unparseLayer(place, layer, body);
  else if (checksum && !needsWholeInput(place)) parseChecked(place, layer, body);
  else if (inPlace && !place.sink.watchesLayers)
    parseInPlace(place, layer, inPlace.lengthInBytes, body);
  else place.sink.layer(place, layer.definition.name, () => parseLayer(place, layer, body));
  return place;
}
