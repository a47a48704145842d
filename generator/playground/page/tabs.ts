import { create } from "./elements.js";

export interface Tab {
  readonly id: string;
  readonly label: string;
  readonly className?: string;
  readonly title?: string;
}

/** A row of tabs, which is one stop for the Tab key. The arrow keys move within it. */
export class Tabs {
  readonly #list: HTMLElement;
  readonly #onChoose: (id: string) => void;
  #chosen = "";

  constructor(list: HTMLElement, onChoose: (id: string) => void) {
    this.#list = list;
    this.#onChoose = onChoose;
    list.role = "tablist";
    list.addEventListener("keydown", (event) => {
      const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!move) return;
      const buttons = this.#buttons;
      const at = buttons.findIndex(({ value }) => value === this.#chosen);
      this.choose(buttons.at((at + move) % buttons.length)!.value);
      event.preventDefault();
    });
  }

  get chosen(): string {
    return this.#chosen;
  }

  get #buttons(): HTMLButtonElement[] {
    return [...this.#list.querySelectorAll("button")];
  }

  /** Does not call `onChoose`. */
  show(tabs: readonly Tab[], chosen: string): void {
    const hadFocus = this.#list.contains(document.activeElement);
    const buttons = tabs.map(({ id, label, className = "", title = "" }) => {
      const onclick = () => this.choose(id);
      return create("button", { role: "tab", value: id, className, title, onclick }, label);
    });
    this.#list.replaceChildren(...buttons);
    this.#mark(chosen, hadFocus);
  }

  choose(id: string): void {
    this.#mark(id, this.#list.contains(document.activeElement));
    this.#onChoose(id);
  }

  #mark(id: string, takesFocus: boolean): void {
    this.#chosen = id;
    for (const button of this.#buttons) {
      const isChosen = button.value === id;
      button.ariaSelected = String(isChosen);
      button.tabIndex = isChosen ? 0 : -1;
      if (isChosen && takesFocus) button.focus();
    }
  }
}
