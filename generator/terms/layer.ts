import { isIntegerPrimitive } from "../../runtime-min/core/simple-types.js";
import { deflateLayer, zlibLayer, type Layer } from "../../runtime-min/layers/index.js";
import { builtInLayers } from "../codecs/built-in-layers.js";
import { suggestion } from "../schema/suggestion.js";
import { valueType } from "../schema/value-type.js";
import { clarkName, type QName } from "../xml/element.js";
import type { TermReader } from "./reader.js";
import type { LayerUse } from "./term.js";

function listLayers(layers: readonly Layer[]): string {
  const namespaces = [...new Set(layers.map(({ namespace }) => namespace))];
  const namesIn = (namespace: string) =>
    layers.flatMap((each) => (each.namespace === namespace ? each.name : [])).join(", ");
  return namespaces.map((each) => `${namesIn(each)} in ${each}`).join("; ");
}

function findLayer({ properties, context }: TermReader, wanted: QName): Layer {
  const layers = [...context.plugins, ...builtInLayers.map(({ layer }) => layer)].filter(
    (each) => each.kind === "layer",
  );
  const found = layers.find((each) => clarkName(each) === clarkName(wanted));
  if (found) return found;
  const namesake = layers.find(({ name }) => name === wanted.name);
  const hint = namesake
    ? `; did you mean ${clarkName(namesake)}?`
    : suggestion(
        wanted.name,
        layers.map(({ name }) => name),
      );
  const fault = `names ${clarkName(wanted)}, which is neither built in nor in a plug-in`;
  return properties.fail("layer", `${fault}${hint || "."} The layers are ${listLayers(layers)}`);
}

/** A checksum follows its content, unless it goes to a variable. */
function readChecksum(reader: TermReader, lengthInBytes: number): Partial<LayerUse> {
  const { properties, context } = reader;
  const reference = properties.find("checksumVariable");
  if (!reference) {
    const checksumOrder = reader.choiceSetting("byteOrder", ["bigEndian", "littleEndian"]);
    return { checksumOrder, constants: { trailerBytes: lengthInBytes } };
  }
  const name = clarkName(context.schema.resolveName(reference));
  const variable =
    context.schema.variables.find((each) => clarkName(each) === name) ??
    properties.fail("checksumVariable", `names ${name}, which is not defined`);
  const bits = lengthInBytes * 8;
  const { primitive, max = 1n << 32n } = valueType(variable.primitive);
  if (!isIntegerPrimitive(primitive) || max < 2 ** bits - 1)
    properties.fail(
      "checksumVariable",
      `names an xs:${primitive}, but needs ${bits} unsigned bits`,
    );
  return { results: [variable] };
}

export function readLayer(reader: TermReader): LayerUse | undefined {
  const { properties, context } = reader;
  const reference = properties.find("layer");
  if (!reference || reference.text.trim() === "") return undefined;
  const definition = findLayer(reader, context.schema.resolveName(reference));
  const variable = (name: string) =>
    context.schema.variables.find(
      (each) => each.name === name && each.namespace === definition.namespace,
    ) ?? properties.fail("layer", `needs the variable ${name}, which is not defined`);
  const hasLevel =
    [deflateLayer, zlibLayer].includes(definition) && properties.find("compressionLevel");
  return {
    definition,
    parameters: definition.parameters.map(variable),
    results: definition.results.map(variable),
    ...(hasLevel && {
      constants: { compressionLevel: properties.integer("compressionLevel", 0, 9) },
    }),
    ...(definition.checksum && readChecksum(reader, definition.checksum.lengthInBytes)),
  };
}

/** The bits of the checksum that follows the content. */
export function trailerBitsOf({ definition, checksumOrder }: LayerUse): number {
  return checksumOrder === undefined ? 0 : definition.checksum!.lengthInBytes * 8;
}
