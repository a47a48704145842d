import type { ElementInfo, GroupInfo } from "../description.js";

/** What generated code asks of a reader of JSON or XML. A step is one item of a sequence. */
export interface MemberReader<Step> {
  /** Whether the text has this element next. */
  isNext(element: Step): boolean;
  take(element: Step): unknown;
  /** The occurrences of an array, of which there may be none. */
  takeAll(element: Step): unknown;
  choose(choice: Step, node: Record<string, unknown>): void;
}

/** Fills a node of one type. V8 learns the layout at each of its stores, as it cannot in a loop. */
export type ContentReader = <Step>(
  reader: MemberReader<Step>,
  steps: readonly Step[],
  node: Record<string, unknown>,
) => void;

export const contentReaders = /* @__PURE__ */ new WeakMap<GroupInfo, ContentReader>();

/** Gives types their generated readers. They are no part of the description, which is plain data. */
export function withReaders(
  root: ElementInfo,
  readers: readonly (readonly [GroupInfo, ContentReader])[],
): ElementInfo {
  for (const [group, reader] of readers) contentReaders.set(group, reader);
  return root;
}
