import xpath, { type IDomFacade } from "fontoxpath";
import { Attr, Element, type Document, type Node } from "slimdom";

/** One document, in which a step to a child does not pass all the records beside that. */
export class IndexedDom {
  readonly document: Document;
  /** How the XPath library walks it. */
  readonly facade: IDomFacade;
  readonly #children = new Map<Node, Map<string, Element[]>>();
  /** Among namesakes, from 0. */
  readonly #positions = new Map<Node, number>();

  constructor(document: Document) {
    this.document = document;
    const plain = xpath.domFacade;
    // The library says by a bucket, such as "name-price", which nodes it has use for.
    const own: Pick<IDomFacade, "getFirstChild" | "getNextSibling"> = {
      getFirstChild: (node, bucket) =>
        bucket?.startsWith("name-") && node instanceof Element
          ? (this.#childrenNamed(node, bucket.slice("name-".length))[0] ?? null)
          : plain.getFirstChild(node, bucket),
      getNextSibling: (node, bucket) =>
        node instanceof Element && bucket === `name-${node.localName}`
          ? (this.#namesakesOf(node)[this.#positions.get(node)! + 1] ?? null)
          : plain.getNextSibling(node, bucket),
    };
    this.facade = Object.assign(Object.create(plain) as IDomFacade, own);
  }

  #childrenNamed(parent: Element | Document, name: string): readonly Element[] {
    let byName = this.#children.get(parent);
    if (!byName) {
      this.#children.set(parent, (byName = new Map<string, Element[]>()));
      for (const child of parent.children) {
        if (!byName.has(child.localName)) byName.set(child.localName, []);
        this.#positions.set(child, byName.get(child.localName)!.push(child) - 1);
      }
    }
    return byName.get(name) ?? [];
  }

  #namesakesOf({ parentNode, localName }: Element): readonly Element[] {
    return this.#childrenNamed(parentNode as Element | Document, localName);
  }

  /** That of the node's element. A step has a position if it has namesakes. Empty for the document. */
  pathOf(node: Node | null): string {
    if (!node) return "";
    if (!(node instanceof Element))
      return this.pathOf(node instanceof Attr ? node.ownerElement : node.parentNode);
    const position =
      this.#namesakesOf(node).length > 1 ? `[${this.#positions.get(node)! + 1}]` : "";
    return `${this.pathOf(node.parentNode)}/${node.localName}${position}`;
  }
}
