import { isDeepStrictEqual } from "node:util";
import { DfdlError, movedError } from "../../../runtime-min/core/errors.js";
import type { ElementInfo, GroupInfo, TermInfo } from "../../../runtime-min/infoset/description.js";
import type { InfosetNode, NodeListener } from "../../../runtime-min/infoset/document.js";
import { routeOfKeys } from "../../../runtime-min/infoset/envelope.js";
import { isNodeOf } from "../../../runtime-min/infoset/match-children.js";
import { infosetFromNodes } from "../../../runtime-min/infoset/read-nodes.js";
import { elementsOfTerm, infosetKey, keysOfTerm } from "../../../runtime-min/infoset/terms.js";
import type { RecordLayout } from "./record-layout.js";
import type { RecordTaker } from "./record-shortcut.js";

type Content = Readonly<Record<string, unknown>>;

/** A term without what follows the last element of the route. */
function upTo<Term extends TermInfo>(term: Term, route: readonly ElementInfo[]): Term {
  if (!elementsOfTerm(term).includes(route[0]!)) return term;
  if (term.kind === "element")
    return route.length > 1
      ? { ...term, type: upTo(term.type as GroupInfo, route.slice(1)) }
      : term;
  if (term.kind === "choice") {
    const branches = term.branches.map((each) => ({ ...each, term: upTo(each.term, route) }));
    return { ...term, branches };
  }
  const last = term.items.findIndex((each) => elementsOfTerm(each).includes(route[0]!));
  return { ...term, items: term.items.slice(0, last + 1).map((each) => upTo(each, route)) };
}

/**
 * Takes the records out of a document while it is parsed. The first stays, to stand for them all
 * when the rest is matched with the schema.
 */
export class RecordSieve implements RecordTaker {
  readonly element: ElementInfo;
  count = 0;
  /** The document up to the first record, unless that alone does not fit the schema. */
  header: unknown;
  readonly #layout: RecordLayout;
  /** From the root on. */
  readonly #route: readonly ElementInfo[];
  readonly #headerInfo: ElementInfo;
  readonly #path: string;
  readonly #onRecord: (record: unknown, number: number) => void;
  #siblings: InfosetNode[] | undefined;
  #first: InfosetNode | undefined;
  #misfit: DfdlError | undefined;

  constructor(layout: RecordLayout, onRecord: (record: unknown, number: number) => void) {
    this.element = layout.record;
    this.#layout = layout;
    this.#route = [layout.root, ...routeOfKeys(layout.root, layout.keys)];
    this.#headerInfo = upTo(layout.root, this.#route);
    this.#path = this.#route.map(({ name }) => `/${name}`).join("");
    this.#onRecord = onRecord;
  }

  readonly listener: NodeListener = (node, ancestors) => {
    const route = this.#route;
    if (ancestors.length !== route.length - 1 || !isNodeOf(this.#layout.record, node)) return;
    const siblings = ancestors.at(-1)!.children!;
    if (this.#first) {
      // The members of a JSON object may come in any order.
      const isInRun = node.namespace === undefined || siblings.at(-2) === this.#first;
      if (siblings !== this.#siblings || !isInRun) return;
      siblings.pop();
    } else {
      if (!ancestors.every((each, at) => isNodeOf(route[at]!, each))) return;
      [this.#first, this.#siblings] = [node, siblings];
      this.#readHeader(ancestors[0]!);
    }
    if (!this.#misfit) this.#take(node, ++this.count);
  };

  continues(siblings: readonly InfosetNode[] | undefined): boolean {
    if (!siblings || siblings !== this.#siblings || this.#misfit) return false;
    return siblings.at(-1) === this.#first;
  }

  add(record: unknown): void {
    this.#onRecord(record, ++this.count);
  }

  /** The document around the records. Throws the error that reading all of it at once would. */
  envelope(nodes: readonly InfosetNode[]): unknown {
    try {
      return infosetFromNodes(this.#layout.root, nodes);
    } catch (error) {
      const isInRecord = error instanceof DfdlError && error.path?.startsWith(`${this.#path}[1]`);
      throw (isInRecord && this.#misfit) || error;
    }
  }

  /** Whether `header` had all that comes before the records in `envelope`. */
  hadHeaderOf(envelope: unknown): boolean {
    let [element, early, final] = [this.#headerInfo, this.header, envelope];
    for (const next of this.#layout.keys) {
      if (!early) return false;
      const [first, second] = [early, final] as [Content, Content];
      const group = element.type as GroupInfo;
      const isSame = (key: string) => key === next || isDeepStrictEqual(first[key], second[key]);
      if (!keysOfTerm(group).every(isSame)) return false;
      element = elementsOfTerm(group).find((each) => infosetKey(each) === next)!;
      [early, final] = [first[next], second[next]];
    }
    return true;
  }

  #readHeader(root: InfosetNode): void {
    try {
      this.header = infosetFromNodes(this.#headerInfo, [root]);
    } catch (error) {
      if (!(error instanceof DfdlError)) throw error;
    }
  }

  #take(node: InfosetNode, number: number): void {
    const { record: element } = this.#layout;
    let record;
    try {
      record = infosetFromNodes(element, [node]);
    } catch (error) {
      if (!(error instanceof DfdlError)) throw error;
      const path = `${this.#path}[${number}]${error.path!.slice(element.name.length + 1)}`;
      this.#misfit = movedError(error, { path });
      // Reading the envelope then meets this one in its turn.
      this.#siblings![this.#siblings!.indexOf(this.#first!)] = this.#first = node;
      return;
    }
    this.#onRecord(record, number);
  }
}
