import { add } from "./dom.js";

/** As in view.css. */
const lineHeight = 20;
const spareLines = 4;

/** A scrolling list of lines of one height, of which only those in view exist. */
export class LineList {
  readonly element: HTMLElement;
  readonly #space: HTMLElement;
  readonly #lines: HTMLElement;
  readonly #drawLines: (holder: HTMLElement, first: number, end: number) => void;
  #count = 0;
  /** A line to reveal once the list has a size. */
  #awaited: number | undefined;

  constructor(
    parent: HTMLElement,
    label: string,
    draw: (holder: HTMLElement, first: number, end: number) => void,
  ) {
    this.element = add(parent, "div", "list");
    this.element.tabIndex = 0;
    this.element.ariaLabel = label;
    this.#space = add(this.element, "div", "space");
    this.#lines = add(this.#space, "div", "lines");
    this.#drawLines = draw;
    this.element.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => {
      if (this.#awaited !== undefined) this.reveal(this.#awaited);
      this.draw();
    }).observe(this.element);
  }

  get linesPerPage(): number {
    return Math.max(Math.floor(this.element.clientHeight / lineHeight) - 1, 1);
  }

  setCount(count: number): void {
    this.#count = count;
    this.#space.style.height = `${count * lineHeight}px`;
  }

  draw(): void {
    const top = Math.floor(this.element.scrollTop / lineHeight);
    const first = Math.max(Math.min(top, this.#count) - spareLines, 0);
    const end = Math.min(top + this.linesPerPage + spareLines, this.#count);
    this.#lines.replaceChildren();
    this.#lines.style.top = `${first * lineHeight}px`;
    this.#drawLines(this.#lines, first, end);
  }

  /** A line just out of view comes to the edge, and one further off to the middle. */
  reveal(line: number): void {
    const { scrollTop, clientHeight } = this.element;
    this.#awaited = clientHeight === 0 ? line : undefined;
    const top = line * lineHeight;
    const beyond =
      top < scrollTop ? top - scrollTop : Math.max(top + lineHeight - scrollTop - clientHeight, 0);
    if (Math.abs(beyond) <= 2 * lineHeight) this.element.scrollTop += beyond;
    else this.element.scrollTop = top - Math.floor(this.linesPerPage / 2) * lineHeight;
  }

  /** Tells of the `data-at` that the mouse is over or clicks on. */
  onMouse(
    point: (at: number | undefined) => void,
    click: (at: number, target: Element) => void,
  ): void {
    const numberAt = ({ target }: Event) => {
      const at = (target as Element).closest<HTMLElement>("[data-at]")?.dataset["at"];
      return at === undefined ? undefined : Number(at);
    };
    this.element.addEventListener("mouseover", (event) => point(numberAt(event)));
    this.element.addEventListener("mouseleave", () => point(undefined));
    this.element.addEventListener("click", (event) => {
      const at = numberAt(event);
      if (at !== undefined) click(at, event.target as Element);
    });
  }

  /** Sets a class on the drawn elements whose `data-at` passes, and takes it from the others. */
  mark(className: string, isMarked: (at: number) => boolean): void {
    for (const node of this.#lines.querySelectorAll<HTMLElement>("[data-at]")) {
      node.classList.toggle(className, isMarked(Number(node.dataset["at"])));
    }
  }
}
