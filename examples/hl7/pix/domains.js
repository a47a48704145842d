/**
 * The domains in which patients have identifiers. Each has an assigning `authority`, whose parts are
 * a namespace, a universal ID and its type. Only its `source`, MSH-3 and MSH-4, may feed it.
 */
export const domains = [
  { authority: ["HOSPITAL", "2.999.1", "ISO"], source: ["DESK", "HOSPITAL"] },
  { authority: ["CLINIC", "2.999.2", "ISO"], source: ["DESK", "CLINIC"] },
  { authority: ["LAB", "2.999.3", "ISO"], source: ["ORDERS", "LAB"] },
];

/** An authority is named by its namespace, by its universal ID and type, or by all three. */
export function domainOf([namespace, universalId, type]) {
  return domains.find(
    ({ authority }) =>
      (namespace || universalId) &&
      (!namespace || namespace === authority[0]) &&
      (!universalId || (universalId === authority[1] && type === authority[2])),
  );
}

export const domainsFedBy = ({ sendingApplication, sendingFacility }) =>
  domains.filter(({ source }) => source[0] === sendingApplication && source[1] === sendingFacility);
