/** A binary min-heap of tree nodes. */
class NodeQueue {
  readonly nodes: number[];
  readonly #precedes: (a: number, b: number) => boolean;

  constructor(nodes: number[], precedes: (a: number, b: number) => boolean) {
    this.nodes = nodes;
    this.#precedes = precedes;
    for (let index = (nodes.length >> 1) - 1; index >= 0; index--) this.place(nodes[index]!, index);
  }

  pop(): number {
    const first = this.nodes[0]!;
    const last = this.nodes.pop()!;
    if (this.nodes.length > 0) this.place(last, 0);
    return first;
  }

  /** Puts a node in the place of the one at `index`, or as far below as it belongs. */
  place(node: number, index: number): void {
    const { nodes } = this;
    for (let child; (child = 2 * index + 1) < nodes.length; index = child) {
      if (child + 1 < nodes.length && this.#precedes(nodes[child + 1]!, nodes[child]!)) child++;
      if (this.#precedes(node, nodes[child]!)) break;
      nodes[index] = nodes[child]!;
    }
    nodes[index] = node;
  }
}

interface Tree {
  /** Every node but the root, rarest first. Leaves are numbered by their symbol. */
  readonly order: readonly number[];
  readonly parents: readonly number[];
}

function buildTree(frequencies: Uint32Array): Tree {
  const weights = Array.from(frequencies);
  const leaves = weights.flatMap((weight, symbol) => (weight > 0 ? [symbol] : []));
  // Some decoders insist on a complete code, which takes two symbols.
  while (leaves.length < 2) {
    const highest = leaves[0] ?? -1;
    const spare = highest < 2 ? highest + 1 : 0;
    leaves.push(spare);
    weights[spare] = 1;
  }
  const heights = weights.map(() => 0);
  const parents = weights.map(() => 0);
  const queue = new NodeQueue(
    leaves,
    (a, b) => (weights[a]! - weights[b]! || heights[a]! - heights[b]!) <= 0,
  );
  const order: number[] = [];
  while (queue.nodes.length > 1) {
    const first = queue.pop();
    const second = queue.nodes[0]!;
    const parent = (parents[first] = parents[second] = weights.length);
    order.push(first, second);
    weights.push(weights[first]! + weights[second]!);
    heights.push(Math.max(heights[first]!, heights[second]!) + 1);
    queue.place(parent, 0);
  }
  return { order, parents };
}

/** Deepens shallow leaves until those that were cut to `maxBits` fit, then deals lengths anew. */
function makeRoom(lengths: Uint8Array, leaves: readonly number[], maxBits: number): void {
  const counts = new Uint16Array(maxBits + 1);
  let excess = -(1 << maxBits);
  for (const leaf of leaves) {
    counts[lengths[leaf]!]!++;
    excess += 1 << (maxBits - lengths[leaf]!);
  }
  if (excess === 0) return;
  for (; excess > 0; excess--) {
    let length = maxBits - 1;
    while (counts[length] === 0) length--;
    counts[length]!--;
    counts[length + 1]! += 2;
    counts[maxBits]!--;
  }
  let length = maxBits;
  for (const leaf of leaves) {
    while (counts[length] === 0) length--;
    counts[length]!--;
    lengths[leaf] = length;
  }
}

/** The code length of each symbol, 0 if it is unused. Ties are broken as zlib breaks them. */
export function huffmanCodeLengths(frequencies: Uint32Array, maxBits: number): Uint8Array {
  const { order, parents } = buildTree(frequencies);
  const depths = new Uint8Array(2 * frequencies.length);
  for (let index = order.length - 1; index >= 0; index--) {
    const node = order[index]!;
    depths[node] = Math.min(depths[parents[node]!]! + 1, maxBits);
  }
  const lengths = depths.subarray(0, frequencies.length);
  makeRoom(
    lengths,
    order.filter((node) => node < frequencies.length),
    maxBits,
  );
  return lengths;
}
