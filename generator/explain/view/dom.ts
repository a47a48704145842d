import { escapeControls } from "../../diagnostics/escape-controls.js";

/** Appends an element. All text reaches the page this way, or by `setText`. */
export function add<Tag extends keyof HTMLElementTagNameMap>(
  parent: HTMLElement,
  tag: Tag,
  className = "",
  text = "",
): HTMLElementTagNameMap[Tag] {
  const node = parent.appendChild(document.createElement(tag));
  if (className) node.className = className;
  if (text) setText(node, text);
  return node;
}

export function setText(node: HTMLElement, text: string): void {
  node.textContent = escapeControls(text);
}

export function addButton(
  parent: HTMLElement,
  text: string,
  press: (event: MouseEvent) => void,
): HTMLButtonElement {
  const button = add(parent, "button", "", text);
  button.type = "button";
  button.addEventListener("click", press);
  return button;
}

/** Makes `element` a pane, and returns its title bar. */
export function startPane(element: HTMLElement, className: string, title: string): HTMLElement {
  element.classList.add("explain-pane", className);
  const bar = add(element, "div", "bar");
  add(bar, "h2", "", title);
  return bar;
}

/** Other keys, and those with a modifier but Shift, are left to the page. */
export function onKeys(
  element: HTMLElement,
  actions: Readonly<Record<string, (event: KeyboardEvent) => void>>,
): void {
  element.addEventListener("keydown", (event) => {
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action(event);
  });
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
