/* The segments and fields of PIX that the schema leaves as lists of parts. */

/** Two quotes are HL7's null. */
export const valueOf = (text) => (text && text !== '""' ? text : undefined);

export const segmentNamed = ({ segment }, name) =>
  segment.find((each) => each.other?.name === name)?.other;

const partsOf = (component) => (component?.subcomponent ?? []).map(valueOf);

/** The repetitions of the field with this number, each as its components' subcomponents. */
export const repetitionsOf = ({ more }, number) =>
  (more[number - 1]?.repetition ?? []).map((each) => (each?.component ?? []).map(partsOf));

/** The identifiers in a field of the type CX. */
export const identifiersOf = (segment, number) =>
  repetitionsOf(segment, number).map(([id, , , authority = []]) => ({ id: id?.[0], authority }));

export const patientIdentifiersOf = ({ identifiers }) =>
  (identifiers?.identifier ?? []).map((each) => ({
    id: valueOf(each?.id),
    authority: [valueOf(each?.authority), ...partsOf(each?.authorityRest)],
  }));

/** A field that does not repeat. A component is a value, or a list of subcomponents. */
export const field = (...components) => ({
  repetition: [
    { component: components.map((each) => ({ subcomponent: [each].flat().map(String) })) },
  ],
});

export const segment = (name, ...more) => ({ other: { name, more } });

/** From HL7's table 0357. */
export const missingSegment = [100, "Segment sequence error", "HL70357"];
export const missingField = [101, "Required field missing", "HL70357"];
export const unknownKey = [204, "Unknown key identifier", "HL70357"];
export const duplicateKey = [205, "Duplicate key identifier", "HL70357"];

/**
 * An outcome with an ERR segment. The place is a segment's name, and then the numbers of a field, a
 * repetition and a component. Before version 2.5, ERR has one field, which says less.
 */
export function failure({ MSH }, code, [name, ...numbers], text) {
  const error = /^2\.[0-4](\.|$)/.test(MSH.version)
    ? segment("ERR", field(name, 1, numbers[0] ?? "", code))
    : segment("ERR", null, field(name, 1, ...numbers), field(...code), field("E"));
  return { grade: "E", isReceived: true, text, segments: [error] };
}
