import { formats } from "../formats.js";
import { megabytes } from "../settings.js";
import { compareSpeeds } from "../timing.js";
import { assertSameItems, workloadOf } from "../workload.js";

/** `JSON.parse` does less: it checks nothing against the schema, and rounds long numbers. */
export async function fromJson(name) {
  const { module, trees } = await workloadOf(name, megabytes(1));
  const text = Buffer.from(module.toJson(trees[0]));
  const json = text.toString();
  assertSameItems([module.fromJson(json)], trees.slice(0, 1), "fromJson and parse");
  const tasks = { fromJson: () => module.fromJson(json), peer: () => JSON.parse(json) };
  return compareSpeeds(formats[name].title, text, tasks, [
    { ours: "fromJson", theirs: "peer", against: "JSON.parse", atLeast: 1 / 1.5 },
  ]);
}
