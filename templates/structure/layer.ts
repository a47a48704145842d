import type { LayerUse } from "../../generator/terms/term.js";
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
import { dataAt, type Place } from "../context/place.js";
import { variableIndex } from "../expressions/operations.js";
import { assignVariable, leavePending } from "../expressions/variables.js";
import { align } from "../framing/alignment.js";
import { returnIfUnread, skipLayerPadding, watchingRest } from "../framing/dropped.js";
import { withoutGaps } from "../framing/measures.js";
import { endingInBox } from "./boxes.js";
import { followedBy } from "./sequel.js";

/* dfdlx:layer: a sequence whose bytes are transformed. */

function parametersOf(place: Place, { parameters }: LayerUse): Operand {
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
    assignResults(after, layer, code`${open}.decoded.results`);
  };
  const dropsRest = code`${rt.dropsRest}(${open}, ${position})`;
  const sequel = (after: Place) => {
    out.if(dropsRest, () => returnIfUnread(after));
    close(after);
  };
  const content = () => body(followedBy(place.with(dataAt(place.frame, place.waits)), sequel));
  watchingRest(place, content, dropsRest);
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
    assignResults(place, layer, code`${encoded}.results`);
  };
  out.if(all(!mayWait || code`${state}.misses === ${misses}`, hasNoGaps), encode, () => {
    if (!layer.definition.preservesLength) out.line(code`${state}.leaveGap(8);`);
    for (const variable of layer.results) leavePending(place, variable);
  });
}

export function processLayer(outer: Place, layer: LayerUse, body: (inside: Place) => void): Place {
  const place = align(outer, outer.term.framing, 8);
  const { inPlace } = layer.definition;
  if (place.unparses) unparseLayer(place, layer, body);
  else if (inPlace && !place.sink.watchesLayers)
    parseInPlace(place, layer, inPlace.lengthInBytes, body);
  else place.sink.layer(place, layer.definition.name, () => parseLayer(place, layer, body));
  return place;
}
