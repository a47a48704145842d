import { bytesFromHex } from "../../../runtime-min/values/hex.js";
import type { ExplanationView } from "../../explain/view/view.js";
import { spliced } from "./data-history.js";
import { byId } from "./elements.js";
import { attempt, onClick } from "./notices.js";
import type { Workspace } from "./workspace.js";

/** Lets the user change the data in the view's pane of bytes. */
export function enableHexTyping(workspace: Workspace, view: ExplanationView): void {
  const list = byId("bytes").querySelector<HTMLElement>(".list")!;
  /** Where one digit of two is typed, and the data that it made. */
  let half: { readonly at: number; readonly bytes: Uint8Array } | undefined;

  function replace(start: number, count: number, bytes: Uint8Array, continues = false): void {
    if (view.buffer !== 0)
      throw new Error(
        "A layer decoded these bytes. Change a value, or select the root for the data.",
      );
    const { bytes: old } = workspace.data;
    const end = Math.min(start + count, old.length);
    if (start < 0 || (start === end && bytes.length === 0)) return;
    workspace.changeData(spliced(old, { start, end, bytes }), { continues });
    view.setCaret(start);
  }

  function typeDigit(digit: number): void {
    const { caret: at } = view;
    const old = workspace.data.bytes[at] ?? 0;
    const isSecond = half?.at === at && half.bytes === workspace.data.bytes;
    replace(
      at,
      1,
      Uint8Array.of(isSecond ? (old & 0xf0) | digit : (digit << 4) | (old & 0xf)),
      isSecond,
    );
    half = isSecond ? undefined : { at, bytes: workspace.data.bytes };
    if (isSecond) view.setCaret(at + 1);
  }

  const insert = () => replace(view.caret, 0, Uint8Array.of(0));
  const remove = (at: number) => replace(at, 1, new Uint8Array());
  const actions: Readonly<Record<string, () => void>> = {
    Insert: insert,
    i: insert,
    Delete: () => remove(view.caret),
    Backspace: () => remove(view.caret - 1),
  };
  list.addEventListener("keydown", (event) => {
    const { key, ctrlKey, metaKey, altKey } = event;
    const action = /^[\da-f]$/i.test(key) ? () => typeDigit(parseInt(key, 16)) : actions[key];
    if (key.startsWith("Arrow")) half = undefined;
    if (!action || ctrlKey || metaKey || altKey) return;
    event.preventDefault();
    void attempt(action);
  });
  // What is not editable gets no such event of its own.
  document.addEventListener("paste", ({ clipboardData }) => {
    if (document.activeElement !== list) return;
    const digits = clipboardData!.getData("text").replace(/\b0x|\\x|[\s,:]/gi, "");
    void attempt(() => {
      if (!/^(?:[\da-f]{2})+$/i.test(digits))
        throw new Error("Paste pairs of hex digits here, or text under Text.");
      replace(view.caret, 0, bytesFromHex(digits));
    });
  });
  onClick("insert-byte", () => {
    insert();
    list.focus();
  });
  onClick("delete-byte", () => remove(view.caret));
}
