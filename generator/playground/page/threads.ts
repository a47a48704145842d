import type { parserJobs } from "../worker/parser-jobs.js";
import type { printerJobs } from "../worker/printer-jobs.js";
import { byId } from "./elements.js";
import { Thread } from "./thread.js";

/** Work that is over sooner shows no button to stop it. */
const patienceMilliseconds = 400;

/** The workers, and the button that stops them. A long parse keeps no check of the schema waiting. */
export class Threads {
  readonly checker = new Thread<typeof parserJobs>("parser", () => this.#showBusy());
  readonly parser = new Thread<typeof parserJobs>("parser", () => this.#showBusy());
  readonly printer = new Thread<typeof printerJobs>("printer", () => this.#showBusy());
  readonly #all = [this.checker, this.parser, this.printer];
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor() {
    const stop = () => this.#all.forEach((thread) => thread.stop());
    byId("stop").addEventListener("click", stop);
    addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
      if (key === "." && (ctrlKey || metaKey)) stop();
    });
  }

  #showBusy(): void {
    if (this.#all.some(({ isBusy }) => isBusy)) {
      this.#timer ??= setTimeout(() => (byId("busy").hidden = false), patienceMilliseconds);
      return;
    }
    clearTimeout(this.#timer);
    this.#timer = undefined;
    byId("busy").hidden = true;
  }
}
