import { randomUUID } from "node:crypto";
import { once } from "node:events";
import {
  closeSync,
  fchmodSync,
  fstatSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { CommandError } from "./exit-codes.js";
import { withFile } from "./files.js";

/** Where a command writes, piece by piece. */
export interface Output {
  write(content: string | Uint8Array): Promise<void>;
  /** Without `isComplete`, a document leaves no file behind. */
  close(isComplete: boolean): void;
}

const standardOutput: Output = {
  async write(content) {
    if (content.length > 0 && !process.stdout.write(content)) await once(process.stdout, "drain");
  },
  close() {},
};

function fileOutput(file: string, descriptor: number): Output {
  return {
    write: async (content) => withFile("write", file, () => writeFileSync(descriptor, content)),
    close: () => withFile("write", file, () => closeSync(descriptor)),
  };
}

const endingSignals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function replacingOutput(file: string, existing: Stats | undefined): Output {
  const target = existing ? realpathSync(file) : file;
  const temporary = join(dirname(target), `.${basename(target)}.${randomUUID()}.tmp`);
  const descriptor = openSync(temporary, "wx", existing?.mode ?? 0o666);
  const output = fileOutput(file, descriptor);
  const cleanUp = () => {
    for (const signal of endingSignals) process.off(signal, interrupt);
    rmSync(temporary, { force: true });
  };
  const interrupt = (signal: NodeJS.Signals) => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of endingSignals) process.on(signal, interrupt);
  if (existing) fchmodSync(descriptor, existing.mode);
  return {
    write: output.write,
    close(isComplete) {
      try {
        output.close(isComplete);
        if (isComplete) withFile("write", file, () => renameSync(temporary, target));
      } finally {
        cleanUp();
      }
    },
  };
}

/** One document. A file is written whole or not at all. */
export function openDocumentOutput(file: string): Output {
  if (file === "-") return standardOutput;
  return withFile("write", file, () => {
    const existing = statSync(file, { throwIfNoEntry: false });
    // Renaming would put a plain file in the place of a device or a pipe.
    const isSpecial = existing && !existing.isFile();
    return isSpecial ? fileOutput(file, openSync(file, "w")) : replacingOutput(file, existing);
  });
}

/** Records that are each whole. A new file keeps those before an error, and an old one stays. */
export function openRecordOutput(file: string, input: Stats): Output {
  if (file === "-") return standardOutput;
  return withFile("write", file, () => {
    const existing = statSync(file, { throwIfNoEntry: false });
    if (existing?.isFile() && existing.dev === input.dev && existing.ino === input.ino) {
      throw new CommandError("file", `cannot write ${file}: it is the input`);
    }
    const isWorthKeeping = existing?.isFile() && existing.size > 0;
    if (isWorthKeeping) return replacingOutput(file, existing);
    const descriptor = openSync(file, "w");
    const { write, close } = fileOutput(file, descriptor);
    return {
      write,
      close(isComplete) {
        const isInVain = !isComplete && !existing && fstatSync(descriptor).size === 0;
        close(isComplete);
        if (isInVain) rmSync(file, { force: true });
      },
    };
  });
}

/** Runs `work`, and closes the output as complete unless that throws. */
export async function writingTo(output: Output, work: () => Promise<void>): Promise<void> {
  let isComplete = false;
  try {
    await work();
    isComplete = true;
  } finally {
    output.close(isComplete);
  }
}

export function writeDocument(file: string, content: string | Uint8Array): Promise<void> {
  const output = openDocumentOutput(file);
  return writingTo(output, () => output.write(content));
}
