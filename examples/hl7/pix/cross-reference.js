/* Which identifiers are one person's. A real manager keeps this in a database, and matches with more care. */
import { domains } from "./domains.js";

/** For each domain, the person behind each identifier. */
const people = new Map(domains.map((domain) => [domain, new Map()]));

/** Patients are one person if they agree in all their traits. One who lacks a trait matches nobody. */
const personWith = (traits) =>
  traits.every(Boolean) ? JSON.stringify(traits).normalize().toUpperCase() : Symbol();

export function register(identifiers, traits) {
  const person = personWith(traits);
  for (const { domain, id } of identifiers) people.get(domain).set(id, person);
}

export const isKnown = ({ domain, id }) => people.get(domain).has(id);

/** Ends the use of `prior`. A survivor that is new takes its place. */
export function merge(prior, survivor) {
  const known = people.get(prior.domain);
  if (!isKnown(survivor)) known.set(survivor.id, known.get(prior.id));
  known.delete(prior.id);
}

/** The same person's other identifiers in the wanted domains, with those of a domain together. */
export function othersOf(patient, wanted) {
  const person = people.get(patient.domain).get(patient.id);
  return [...new Set(wanted)].flatMap((domain) =>
    [...people.get(domain)]
      .filter(([id, each]) => each === person && !(domain === patient.domain && id === patient.id))
      .map(([id]) => ({ domain, id })),
  );
}
