import { appendFileSync, existsSync, readFileSync, rmSync, statSync, truncateSync } from "node:fs";
import { CommandError } from "../../exit-codes.js";
import { withFile } from "../../files.js";
import { isReplaceable, type Output } from "../../output.js";
import type { ParseFlags } from "../parse-flags.js";
import type { Tally } from "../progress.js";
import { ResumableFile, type Extent } from "./resumable-file.js";
import { identityOf, refuseToResume, type RunIdentity } from "./run-identity.js";
import type { Place } from "./schedule.js";

/*
 * The checkpoint is a file of JSON lines that only grows. The first says what run it is of, and each
 * further one how far that had got. A line is added only after the outputs are on the disk as far
 * as it says, and one that a kill has cut short does not count.
 */

interface FirstLine {
  readonly identity: RunIdentity;
  /** For the output, and then for the rejects. */
  readonly areInPlace: readonly boolean[];
}

/** What a run needs in order to go on. */
export interface RunState {
  readonly place: Place;
  /** Whether the counts of the place are the true ones. */
  readonly isCounted: boolean;
  readonly rejected: number;
  readonly tally: Tally;
  /** Those of the container. A line has only the ones that earlier lines lack. */
  readonly notes: readonly string[];
}

type Step = RunState & { readonly extents: readonly Extent[] };

/** Waiting for the disk more often would slow the run, and make the file long. */
const minIntervalMs = 100;

function refuseUnlessStored(inputs: readonly string[], outputs: readonly string[]): void {
  const isFile = (file: string) => file !== "-" && statSync(file).isFile();
  if (!inputs.every(isFile))
    throw new CommandError("usage", "--resume needs input from files, which can be read again");
  if (!outputs.every(isReplaceable))
    throw new CommandError("usage", "--resume needs -o, and any --rejects, to name a file");
}

/** The whole lines. What a kill has left of another is removed. */
function readLines(path: string): [FirstLine?, ...Step[]] {
  if (!existsSync(path)) return [];
  const bytes = withFile("read", path, () => readFileSync(path));
  const length = bytes.lastIndexOf("\n") + 1;
  let lines: [FirstLine?, ...Step[]];
  try {
    const texts = bytes.toString("utf8", 0, length).split("\n").slice(0, -1);
    lines = texts.map((text) => JSON.parse(text) as unknown) as typeof lines;
  } catch {
    refuseToResume(path, "the checkpoint is damaged");
  }
  const [first, ...steps] = lines;
  const isOurs = '{"identity":'.startsWith(bytes.toString("utf8", 0, 12));
  if (!isOurs || (first && !first.areInPlace) || !steps.every((step) => step?.extents))
    refuseToResume(path, "the checkpoint is damaged");
  withFile("write", path, () => truncateSync(path, length));
  return lines;
}

export class Checkpoint {
  /** Where an earlier run had got to. */
  readonly state: RunState | undefined;
  readonly #path: string;
  readonly #files: ResumableFile[];
  #savedNotes: number;
  #saving: Promise<void> | undefined;
  #failure: { readonly error: unknown } | undefined;
  #dueAt = 0;
  #isLeft = false;

  constructor(
    inputs: readonly string[],
    sources: readonly string[],
    flags: ParseFlags,
    isOneDocument: boolean,
  ) {
    const outputs = [flags.output, ...(flags.rejects === undefined ? [] : [flags.rejects])];
    refuseUnlessStored(inputs, outputs);
    const path = (this.#path = `${flags.output}.checkpoint`);
    const identity = identityOf(inputs, sources, flags);
    const [known, ...steps] = readLines(path);
    const changed = Object.keys(identity).find(
      (key) => known && known.identity[key] !== identity[key],
    );
    if (changed) refuseToResume(path, `${changed} changed since the checkpoint`);
    const areInPlace =
      known?.areInPlace ??
      outputs.map((file, at) => ResumableFile.growsInPlace(file, isOneDocument && at === 0));
    if (!known) this.#append({ identity, areInPlace });
    this.#files = outputs.map(
      (file, at) => new ResumableFile(file, areInPlace[at]!, [...inputs, ...sources]),
    );
    const last = steps.at(-1);
    if (last && !this.#files.every((file, at) => file.has(last.extents[at]!)))
      refuseToResume(path, "the output has changed since the checkpoint");
    this.#files.forEach((file, at) => file.cutTo(last?.extents[at]!.length ?? 0));
    this.state = last && { ...last, notes: steps.flatMap(({ notes }) => notes) };
    this.#savedNotes = this.state?.notes.length ?? 0;
  }

  get outputBytes(): number {
    return this.#files[0]!.length;
  }

  /** The checkpoint goes before an output gets its name, so a kill between the two costs only time. */
  open(role: "output" | "rejects"): Output {
    const file = this.#files[role === "output" ? 0 : 1]!;
    const close = (isComplete: boolean) => {
      if (this.#isLeft) return file.leave();
      withFile("write", this.#path, () => rmSync(this.#path, { force: true }));
      file.close(isComplete);
    };
    return { write: file.write, close };
  }

  /** Notes that the outputs are whole up to a state, if the last such note is done with. */
  offer(state: RunState): void {
    if (this.#failure) throw this.#failure.error;
    if (this.#saving || performance.now() < this.#dueAt) return;
    const notes = state.notes.slice(this.#savedNotes);
    const step: Step = { ...state, notes, extents: this.#files.map(({ extent }) => extent) };
    this.#savedNotes = state.notes.length;
    this.#dueAt = performance.now() + minIntervalMs;
    this.#saving = Promise.all(this.#files.map((file) => file.sync()))
      .then(() => this.#append(step))
      .catch((error: unknown) => void (this.#failure = { error }))
      .finally(() => (this.#saving = undefined));
  }

  /** Comes before the outputs are closed. With `isLeft`, all stays for a later run. */
  async settle(isLeft: boolean): Promise<void> {
    this.#isLeft = isLeft;
    await this.#saving;
  }

  #append(line: FirstLine | Step): void {
    withFile("write", this.#path, () => appendFileSync(this.#path, `${JSON.stringify(line)}\n`));
  }
}
