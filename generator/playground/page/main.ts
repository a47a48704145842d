import { ExplanationView } from "../../explain/view/view.js";
import { startDataPane } from "./data-pane.js";
import { enableDownloads } from "./downloads.js";
import { byId } from "./elements.js";
import { FarSteps } from "./far-steps.js";
import { Library } from "./library.js";
import { attempt, dismissNotice } from "./notices.js";
import { enableOpening } from "./opening-files.js";
import { OutputPane } from "./output-pane.js";
import { Parsing } from "./parsing.js";
import { ProjectControls } from "./project-controls.js";
import { SchemaEditor } from "./schema-editor.js";
import { makeSplitter } from "./splitter.js";
import { Stepper } from "./stepper.js";
import { Threads } from "./threads.js";
import { ValueEditor } from "./value-editor.js";

/* Makes the parts of the page, and tells each what it needs to know of the others. */

const isInData = () => byId("data").contains(document.activeElement);

/** Alt and a digit go to a pane, or to whichever of its tabs is shown. */
function enablePaneKeys(): void {
  const panes: Readonly<Record<string, string>> = {
    Digit1: "schema",
    Digit2: "output",
    Digit3: "data",
  };
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") dismissNotice();
    const id = panes[event.code];
    if (!id || !event.altKey || !event.shiftKey) return;
    event.preventDefault();
    const targets = byId(id).querySelectorAll<HTMLElement>(".list, .cm-content");
    [...targets].find((each) => each.checkVisibility())?.focus();
  });
}

async function start(): Promise<void> {
  const library = await Library.load();
  const { workspace } = library;
  const threads = new Threads();
  const editor: SchemaEditor = new SchemaEditor(workspace, {
    onLine(place, isClick) {
      const { file, line } = view.selected?.schema ?? {};
      const isElsewhere = file !== place.file || line !== place.line;
      if (parsing.isCurrent && (isClick || isElsewhere)) view.selectLine(place);
    },
    onPointer: (place) => view.pointAtLine(parsing.isCurrent ? place : undefined),
    onFile: () => controls.update(),
  });
  const controls = new ProjectControls(workspace, editor);
  const view = new ExplanationView(
    {
      ...{ tree: byId("tree"), bytes: byId("bytes"), detail: byId("detail") },
      status: byId("status"),
      // The lines of a parse are not those of a schema that has changed since.
      schema: {
        mark: (kind, place, scrolls) =>
          editor.mark(kind, parsing.isSchemaCurrent ? place : undefined, scrolls),
      },
    },
    {
      onCaret() {
        values.update();
        if (isInData() && !stepper.isStepping) farSteps.followCaret();
      },
      onOmission: (row) => farSteps.open(row),
    },
  );
  const parsing: Parsing = new Parsing(workspace, threads, view, {
    onFindings: (findings) => controls.showFindings(findings),
    onShown() {
      stepper.update();
      if (parsing.isCurrent && !stepper.isStepping) {
        if (isInData() && view.buffer === 0) view.setCaret(view.caret);
        // A selection would take the schema away from a user who is typing in it.
        else if (!view.selected && !editor.hasFocus) view.selectFirst();
      }
      values.update();
    },
  });
  const stepper = new Stepper(view, parsing, () => editor.caretLine);
  const farSteps = new FarSteps(view, parsing);
  const values = new ValueEditor(workspace, threads, view, parsing);
  new OutputPane(workspace, threads);
  startDataPane(workspace, view);
  enableOpening(library, threads, () => parsing.startAfresh());
  enableDownloads(workspace, threads);
  enablePaneKeys();
  makeSplitter(byId("between-columns"), "--left");
  makeSplitter(byId("between-rows"), "--top");
  byId("dismiss").onclick = dismissNotice;
  await library.resume();
}

void attempt(start);
