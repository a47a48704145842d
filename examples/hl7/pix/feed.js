/* The Patient Identity Feed, IHE's transaction ITI-8. */
import { isKnown, merge, register } from "./cross-reference.js";
import { domainOf, domainsFedBy } from "./domains.js";
import {
  duplicateKey,
  failure,
  identifiersOf,
  missingField,
  missingSegment,
  patientIdentifiersOf,
  segmentNamed,
  unknownKey,
  valueOf,
} from "./segments.js";

const accepted = { grade: "A", isReceived: true };

/** The identifiers in the sender's own domains. If it has only one, they need not name it. */
function ownIdentifiers({ MSH }, identifiers) {
  const fed = domainsFedBy(MSH);
  const implied = fed.length === 1 ? fed[0] : undefined;
  return identifiers
    .map(({ id, authority }) => ({
      id,
      domain: authority.some(Boolean) ? domainOf(authority) : implied,
    }))
    .filter(({ id, domain }) => id && fed.includes(domain));
}

/** A handler that gets the message, its PID, and the sender's own identifiers in that. */
const withPatient = (handle) => (message) => {
  const PID = message.segment.find((each) => each.$case === "PID")?.PID;
  if (!PID) return failure(message, missingSegment, ["PID"], "there is no PID segment");
  const given = patientIdentifiersOf(PID);
  if (!given.some(({ id }) => id)) {
    return failure(message, missingField, ["PID", 3], "the patient has no identifier");
  }
  const own = ownIdentifiers(message, given);
  if (own.length > 0) return handle(message, PID, own);
  return failure(message, unknownKey, ["PID", 3], "no identifier is in a domain of this sender");
};

export const registerPatient = withPatient((_message, { names, born, sex }, identifiers) => {
  const name = names?.name.find(Boolean);
  const day = born?.match(/^\d{8}/)?.[0];
  register(identifiers, [name?.family, name?.given, day, sex].map(valueOf));
  return accepted;
});

export const mergePatients = withPatient((message, _PID, survivors) => {
  const MRG = segmentNamed(message, "MRG");
  if (!MRG) return failure(message, missingSegment, ["MRG"], "there is no MRG segment");
  const refuse = (code, text) => failure(message, code, ["MRG", 1], text);
  const [prior] = ownIdentifiers(message, identifiersOf(MRG, 1));
  if (!prior || !isKnown(prior)) return refuse(unknownKey, "the prior identifier is unknown");
  const survivor = survivors.find(({ domain }) => domain === prior.domain);
  if (!survivor) return refuse(unknownKey, "the two identifiers are in different domains");
  if (survivor.id === prior.id) return refuse(duplicateKey, "the two identifiers are the same");
  merge(prior, survivor);
  return accepted;
});
