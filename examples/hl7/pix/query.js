/* The PIX Query, IHE's transaction ITI-9. The cases are those of its section 3.9.4.2.2.6. */
import { isKnown, othersOf } from "./cross-reference.js";
import { domainOf, domains } from "./domains.js";
import {
  failure,
  field,
  identifiersOf,
  missingSegment,
  segment,
  segmentNamed,
  unknownKey,
} from "./segments.js";

const responseType = { code: "RSP", event: "K23", structure: "RSP_K23" };

/** Domains may disagree on a name, so PID-5 has none: only a second repetition of the type S. */
const pseudonym = { name: [null, { more: [null, null, null, { subcomponent: ["S"] }] }] };

function patientWith(identifiers) {
  const identifier = identifiers.map(({ id, domain }) => {
    const [authority, ...subcomponent] = domain.authority;
    return { id, authority, authorityRest: { subcomponent }, type: "PI" };
  });
  return { PID: { identifiers: { identifier }, names: pseudonym } };
}

export function answerQuery(message) {
  const QPD = segmentNamed(message, "QPD");
  if (!QPD) return failure(message, missingSegment, ["QPD"], "there is no QPD segment");
  const echo = (status) => [segment("QAK", QPD.more[1] ?? null, field(status)), { other: QPD }];
  function unknown(place, text) {
    const outcome = failure(message, unknownKey, ["QPD", ...place], text);
    return { ...outcome, responseType, segments: [...outcome.segments, ...echo("AE")] };
  }

  const [{ id, authority } = { authority: [] }] = identifiersOf(QPD, 3);
  const patient = { id, domain: domainOf(authority) };
  // Cases 4, 3 and 5.
  if (!patient.domain) return unknown([3, 1, 4], "the patient's domain is unknown");
  if (!isKnown(patient)) return unknown([3, 1, 1], "the patient's identifier is unknown");
  const wanted = identifiersOf(QPD, 4).map((each) => domainOf(each.authority));
  const stranger = wanted.indexOf(undefined);
  if (stranger >= 0) return unknown([4, stranger + 1], "a wanted domain is unknown");

  // Cases 1 and 6, or else 2.
  const others = othersOf(patient, wanted.length > 0 ? wanted : domains);
  const segments = others.length > 0 ? [...echo("OK"), patientWith(others)] : echo("NF");
  return { grade: "A", isReceived: true, responseType, segments };
}
