const maxComparedLength = 100;

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(row[j]! + (a[i] === b[j] ? 0 : 1), row[j + 1]! + 1, next[j]! + 1));
    }
    row = next;
  }
  return row[b.length]!;
}

/** Without namespace and case, so that a name that is wrong only in those is nearest of all. */
function essence(name: string): string {
  const start = Math.max(name.lastIndexOf(":"), name.lastIndexOf("}")) + 1;
  return name.slice(start, start + maxComparedLength).toLowerCase();
}

/** The end of a message: "; did you mean NAME?" if a candidate is close, and otherwise "". */
export function suggestion(name: string, candidates: Iterable<string>): string {
  const wanted = essence(name);
  let best = "";
  let limit = Math.min(Math.floor(wanted.length / 3), 3) + 1;
  for (const candidate of candidates) {
    const other = essence(candidate);
    if (Math.abs(other.length - wanted.length) >= limit) continue;
    const distance = editDistance(wanted, other);
    if (distance < limit) [best, limit] = [`; did you mean ${candidate}?`, distance];
  }
  return best;
}
