import type { ExplanationView } from "../../explain/view/view.js";
import { byId } from "./elements.js";
import { enableHexTyping } from "./hex-typing.js";
import { attempt, onClick } from "./notices.js";
import { Tabs } from "./tabs.js";
import { TextTyping } from "./text-typing.js";
import type { Workspace } from "./workspace.js";

const directions = ["undo", "redo"] as const;

function enableUndo(workspace: Workspace): void {
  for (const direction of directions) onClick(direction, () => workspace.go(direction));
  workspace.on(["open", "data"], () => {
    for (const each of directions) byId(each).ariaDisabled = String(!workspace.can(each));
  });
  addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    // Boxes and the editors of code have histories of their own.
    if ((event.target as Element).closest("input, dialog, #editor, #output-text")) return;
    event.preventDefault();
    workspace.go(key === "y" || event.shiftKey ? "redo" : "undo");
  });
}

function enableGoingTo(workspace: Workspace, view: ExplanationView): void {
  const input = byId<HTMLInputElement>("offset");
  byId("offset-form").onsubmit = (event) => {
    event.preventDefault();
    void attempt(() => {
      const text = input.value.replace(/[\s,_]/g, "");
      const { length } = workspace.data.bytes;
      if (!/^(?:\d+|0x[\da-f]+)$/i.test(text) || Number(text) > length)
        throw new Error(`Give an offset from 0 to ${length}, such as 16 or 0x10.`);
      byId("bytes").querySelector<HTMLElement>(".list")!.focus();
      view.setCaret(Number(text));
      input.value = "";
    });
  };
}

/** The data, in hex or as text, with all that changes it by hand. */
export function startDataPane(workspace: Workspace, view: ExplanationView): void {
  const text = new TextTyping(workspace, (byte) => view.setCaret(byte));
  const update = () => {
    byId("data").dataset["tab"] = tabs.chosen;
    byId("data-name").textContent = workspace.data.name;
    if (tabs.chosen === "text") text.update();
  };
  const tabs = new Tabs(byId("data-tabs"), update);
  tabs.show(
    [
      { id: "hex", label: "Hex" },
      { id: "text", label: "Text" },
    ],
    "hex",
  );
  workspace.on(["open"], () => tabs.choose("hex"));
  workspace.on(["data"], update);
  enableHexTyping(workspace, view);
  enableUndo(workspace);
  enableGoingTo(workspace, view);
}
