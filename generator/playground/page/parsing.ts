import { bytesOnlyModel, type ViewModel } from "../../explain/model.js";
import { defaultMaxSteps } from "../../explain/steps.js";
import { counted } from "../../explain/view/dom.js";
import type { Row } from "../../explain/view/rows.js";
import type { ExplanationView } from "../../explain/view/view.js";
import type { Project } from "../project.js";
import type { Findings } from "../worker/check.js";
import type { Target } from "../worker/seek.js";
import { byId } from "./elements.js";
import { Cancelled, Latest } from "./thread.js";
import type { Threads } from "./threads.js";
import type { Workspace } from "./workspace.js";

/** The pause in typing after which the work starts, in milliseconds. */
const pauses = { open: 0, project: 200, data: 60 };
/** A window starts so many steps before the one that it is loaded for. */
const stepsBefore = defaultMaxSteps / 5;

/** Why there is no parse to show, and what a click on that message does. */
interface Obstacle {
  readonly text: string;
  readonly tone: "bad" | "neutral";
  readonly action?: () => void;
}

export interface ParsingListener {
  onFindings(findings: Findings): void;
  /** The view has a new model. `isCurrent` tells whether it is a parse of the work as it is now. */
  onShown(): void;
}

/** Checks the schema and parses the data whenever either changes, and keeps the view up with that. */
export class Parsing {
  readonly #workspace: Workspace;
  readonly #threads: Threads;
  readonly #view: ExplanationView;
  readonly #listener: ParsingListener;
  readonly #latest = new Latest();
  #signal = this.#latest.next();
  #checked: { readonly project: Project; readonly findings: Findings } | undefined;
  #model: ViewModel = bytesOnlyModel(new Uint8Array());
  #parsedProject: Project | undefined;
  #fromSerial = 0;
  #run: Promise<Obstacle | undefined> = Promise.resolve(undefined);
  isCurrent = false;

  constructor(
    workspace: Workspace,
    threads: Threads,
    view: ExplanationView,
    listener: ParsingListener,
  ) {
    this.#workspace = workspace;
    this.#threads = threads;
    this.#view = view;
    this.#listener = listener;
    workspace.on(["open"], () => {
      this.#checked = undefined;
      this.#clear();
      view.setCaret(0);
      this.#showObstacle({ text: "Compiling…", tone: "neutral" });
      this.#start(pauses.open);
    });
    workspace.on(["project"], () => this.#start(pauses.project));
    workspace.on(["data"], () => {
      this.#start(pauses.data);
      const [data] = bytesOnlyModel(workspace.data.bytes).buffers;
      this.#show({ ...this.#model, buffers: [data!, ...this.#model.buffers.slice(1)] });
    });
  }

  /** Aborts when the work changes, after which an answer about it is of no use. */
  get signal(): AbortSignal {
    return this.#signal;
  }

  /** Whether the rows' places in the schema still hold. */
  get isSchemaCurrent(): boolean {
    return this.#parsedProject === this.#workspace.project;
  }

  get #hasOmissions(): boolean {
    return this.#model.rows.some(({ kind }) => kind === "omission");
  }

  /** Forgets the last parse, for data that has nothing to do with it. */
  startAfresh(): void {
    this.#clear();
    this.#view.setCaret(0);
    this.#showObstacle({ text: "Parsing…", tone: "neutral" });
  }

  /** Waits until the view shows the work as it is now. Throws if it cannot. */
  async settled(): Promise<void> {
    const signal = this.#signal;
    const obstacle = await this.#run;
    if (signal.aborted) throw new Cancelled();
    if (obstacle) throw new Error(obstacle.text);
  }

  /** Makes sure that the view has the steps around one. */
  async loadAround(serial: number, signal = this.#signal): Promise<void> {
    const fromSerial = Math.max(serial - stepsBefore, 0);
    const input = { ...this.#workspace.work, fromSerial };
    const model = await this.#threads.parser.ask("explain", input, signal);
    this.#fromSerial = fromSerial;
    this.#show(model);
  }

  /** The row of the step that a target names. */
  async find(target: Target, wanted?: AbortSignal): Promise<Row> {
    await this.settled();
    const signal = wanted ? AbortSignal.any([wanted, this.#signal]) : this.#signal;
    const input = { ...this.#workspace.work, target };
    const serial = await this.#threads.parser.ask("seek", input, signal);
    const isLoaded = serial >= this.#fromSerial && serial < this.#fromSerial + defaultMaxSteps;
    if (!isLoaded && this.#hasOmissions) await this.loadAround(serial, signal);
    const { rows } = this.#view;
    return rows.find((row) => row.step && row.serial >= serial) ?? rows.at(-1)!;
  }

  #clear(): void {
    this.#fromSerial = 0;
    this.isCurrent = false;
    this.#show(bytesOnlyModel(this.#workspace.data.bytes));
  }

  #start(pauseMilliseconds: number): void {
    const signal = (this.#signal = this.#latest.next());
    this.isCurrent = false;
    document.body.dataset["state"] = "working";
    this.#run = new Promise((resolve) => setTimeout(resolve, pauseMilliseconds))
      .then(() => this.#checkAndParse(signal))
      .catch((error: Error): Obstacle => {
        const action = () => this.#start(0);
        return error instanceof Cancelled
          ? {
              text: "Stopped. Change something, or click here to run again.",
              tone: "neutral",
              action,
            }
          : { text: error.message, tone: "bad", action };
      })
      .then((obstacle) => {
        if (signal.aborted) return obstacle;
        this.#showObstacle(obstacle);
        document.body.dataset["state"] = obstacle ? "stale" : "current";
        return obstacle;
      });
  }

  async #checkAndParse(signal: AbortSignal): Promise<Obstacle | undefined> {
    const { project, data } = this.#workspace;
    if (this.#checked?.project !== project) {
      this.#checked = {
        project,
        findings: await this.#threads.checker.ask("check", project, signal),
      };
      this.#listener.onFindings(this.#checked.findings);
    }
    const faults = this.#checked.findings.diagnostics.filter((each) => each.severity !== "warning");
    if (faults.length > 0) {
      const rest = this.#model.rows.length > 0 ? " The tree is that of the last parse." : "";
      const action = () => byId("problems").querySelector("button")?.click();
      return {
        text: `The schema has ${counted(faults.length, "error")}.${rest}`,
        tone: "bad",
        action,
      };
    }
    const input = { project, data, fromSerial: this.#fromSerial };
    const model = await this.#threads.parser.ask("explain", input, signal);
    if (data.bytes.length === 0 && model.error !== undefined) {
      this.#clear();
      const text = "There is no data yet. Drop a file on the page, or type it under Hex or Text.";
      return { text, tone: "neutral", action: () => byId("open").click() };
    }
    this.isCurrent = true;
    this.#parsedProject = project;
    this.#show(model);
    return undefined;
  }

  #show(model: ViewModel): void {
    this.#model = model;
    this.#view.show(model);
    byId("no-tree").hidden = model.rows.length > 0;
    this.#listener.onShown();
  }

  #showObstacle(obstacle: Obstacle | undefined): void {
    byId("status").hidden = obstacle !== undefined;
    Object.assign(byId("obstacle"), {
      hidden: obstacle === undefined,
      textContent: obstacle?.text ?? "",
      className: obstacle?.tone ?? "",
      disabled: !obstacle?.action,
      onclick: obstacle?.action,
    });
  }
}
