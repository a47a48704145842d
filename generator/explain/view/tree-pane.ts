import { formatBits, formatLength } from "../bits-text.js";
import { add, onKeys, startPane } from "./dom.js";
import { LineList } from "./line-list.js";
import type { Row } from "./rows.js";
import type { Scene } from "./scene.js";
import { TreeTools } from "./tree-tools.js";

let panesMade = 0;

/** The steps and their failures, as a tree that folds. */
export class TreePane {
  readonly #scene: Scene;
  readonly #list: LineList;
  readonly #tools: TreeTools;
  readonly #selectedId = `explain-selected-${++panesMade}`;
  /** By the keys of rows. */
  readonly #folded = new Set<string>();
  #visible: Row[] = [];

  constructor(element: HTMLElement, scene: Scene) {
    this.#scene = scene;
    const bar = startPane(element, "explain-tree", "Infoset");
    this.#list = new LineList(element, "Infoset", (holder, first, end) => {
      for (const row of this.#visible.slice(first, end)) this.#drawRow(holder, row);
    });
    const list = this.#list.element;
    this.#tools = new TreeTools(bar, list, scene, (isFolded) => this.#foldAll(isFolded));
    list.role = "tree";
    list.setAttribute("aria-activedescendant", this.#selectedId);
    this.#list.onMouse(
      (at) => scene.pointAt(at === undefined ? undefined : scene.shownRows[at]),
      (at, target) => {
        const row = scene.shownRows[at]!;
        if (target.matches(".fold") && row.hasChildren) return this.#toggle(row);
        scene.select(row);
        scene.open(row);
      },
    );
    const activate = () => {
      const { selected } = scene;
      if (selected?.hasChildren) this.#toggle(selected);
      else if (selected) scene.open(selected);
    };
    onKeys(list, {
      ArrowUp: () => this.#move(-1),
      ArrowDown: () => this.#move(1),
      PageUp: () => this.#move(-this.#list.linesPerPage),
      PageDown: () => this.#move(this.#list.linesPerPage),
      Home: () => this.#move(-Infinity),
      End: () => this.#move(Infinity),
      ArrowLeft: () => this.#goOut(),
      ArrowRight: () => this.#goIn(),
      Enter: activate,
      " ": activate,
    });
  }

  /** Comes when the rows have changed. */
  layOut(): void {
    let foldedDepth = Infinity;
    this.#visible = this.#scene.shownRows.filter(({ depth, key }) => {
      if (depth > foldedDepth) return false;
      foldedDepth = this.#folded.has(key) ? depth : Infinity;
      return true;
    });
    this.#list.setCount(this.#visible.length);
    this.#tools.update();
  }

  reveal(row: Row): void {
    const { size } = this.#folded;
    for (let each = row.parent; each; each = each.parent) this.#folded.delete(each.key);
    if (this.#folded.size < size) this.layOut();
    this.#list.reveal(this.#visible.indexOf(row));
  }

  draw(): void {
    this.#tools.showPlace();
    this.#list.draw();
  }

  markNear(rows: readonly Row[]): void {
    const numbers = new Set(rows.map(({ number }) => number));
    this.#list.mark("near", (at) => numbers.has(at));
  }

  #drawRow(holder: HTMLElement, row: Row): void {
    const { step, bits } = row;
    const node = add(holder, "div", `row ${row.kind} ${step?.outcome ?? row.severity ?? ""}`);
    node.dataset["at"] = `${row.number}`;
    node.role = "treeitem";
    node.ariaLevel = `${row.depth + 1}`;
    node.style.setProperty("--depth", `${row.depth}`);
    if (row.hasChildren) node.ariaExpanded = `${!this.#folded.has(row.key)}`;
    if (row.isUnused) node.classList.add("unused");
    if (step && row.holds) node.classList.add(`holds-${row.holds}`);
    if (this.#tools.isMatch(row)) node.classList.add("match");
    if (row === this.#scene.selected) {
      node.classList.add("chosen");
      node.id = this.#selectedId;
      node.ariaSelected = "true";
    }
    add(node, "span", "fold");
    const label = add(node, "span", "label");
    add(label, "span", "name", row.name);
    if (row.value !== undefined) add(label, "span", "value", row.value);
    for (const remark of row.remarks ?? []) add(label, "span", "remark", remark);
    if (step?.isCalculated) return;
    const hasLength = step && (step.outcome !== "failed" || bits.end > bits.start);
    add(node, "span", "number", formatBits(bits.start));
    add(node, "span", "number length", hasLength ? formatLength(bits.end - bits.start) : "");
  }

  #move(lines: number): void {
    const at = this.#visible.indexOf(this.#scene.selected!) + lines;
    this.#scene.select(this.#visible[Math.max(Math.min(at, this.#visible.length - 1), 0)]);
  }

  #goOut(): void {
    const { selected } = this.#scene;
    if (selected?.hasChildren && !this.#folded.has(selected.key)) this.#toggle(selected);
    else this.#scene.select(selected?.parent);
  }

  #goIn(): void {
    const { selected } = this.#scene;
    if (selected && this.#folded.has(selected.key)) this.#toggle(selected);
    else if (selected?.hasChildren) this.#move(1);
  }

  #toggle({ key }: Row): void {
    if (!this.#folded.delete(key)) this.#folded.add(key);
    this.#refold();
  }

  /** The root stays open, since it would show nothing alone. */
  #foldAll(isFolded: boolean): void {
    this.#folded.clear();
    for (const { key, parent, hasChildren } of this.#scene.shownRows) {
      if (isFolded && parent && hasChildren) this.#folded.add(key);
    }
    this.#refold();
    if (this.#scene.selected) this.reveal(this.#scene.selected);
    this.draw();
  }

  /** A selection that is folded away passes to the row that hides it. */
  #refold(): void {
    this.layOut();
    let shown = this.#scene.selected;
    while (shown && !this.#visible.includes(shown)) shown = shown.parent;
    if (shown !== this.#scene.selected) this.#scene.select(shown);
    this.draw();
  }
}
