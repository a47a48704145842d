import type { DataFile, Project, Work } from "../project.js";
import { DataHistory } from "./data-history.js";

/** "open" replaces everything. The others are changes by the user. */
export type WorkspaceEvent = "open" | "project" | "data";

/** The work at hand. Its parts are replaced and never changed, so a listener can compare them. */
export class Workspace {
  #name: string;
  #work: Work;
  #history = new DataHistory();
  readonly #listeners: [WorkspaceEvent, () => void][] = [];

  constructor(name: string, work: Work) {
    this.#name = name;
    this.#work = work;
  }

  get name(): string {
    return this.#name;
  }

  get work(): Work {
    return this.#work;
  }

  get project(): Project {
    return this.#work.project;
  }

  get data(): DataFile {
    return this.#work.data;
  }

  on(events: readonly WorkspaceEvent[], listener: () => void): void {
    for (const event of events) this.#listeners.push([event, listener]);
  }

  open(name: string, work: Work): void {
    this.#name = name;
    this.#history = new DataHistory();
    this.#set("open", work);
  }

  changeProject(changes: Partial<Project>): void {
    this.#set("project", { project: { ...this.project, ...changes } });
  }

  /** A change that `continues` the last is undone with it. */
  changeData(bytes: Uint8Array, { name = this.data.name, continues = false } = {}): void {
    const before = (continues && this.#history.go("undo", this.data)) || this.data;
    this.#history.record(before, { name, bytes });
    this.#set("data", { data: { name, bytes } });
  }

  can(direction: "undo" | "redo"): boolean {
    return this.#history.can(direction);
  }

  /** Takes back a change of the data, or makes it again. */
  go(direction: "undo" | "redo"): void {
    const data = this.#history.go(direction, this.data);
    if (data) this.#set("data", { data });
  }

  #set(event: WorkspaceEvent, changes: Partial<Work>): void {
    this.#work = { ...this.#work, ...changes };
    for (const [wanted, listener] of this.#listeners) if (wanted === event) listener();
  }
}
