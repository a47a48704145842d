import {
  baseNameOf,
  isScript,
  optionsFile,
  printOptions,
  stemOf,
  type DataFile,
  type Project,
  type ProjectFile,
} from "../project.js";
import { byId } from "./elements.js";
import type { Library } from "./library.js";
import { attempt, tell } from "./notices.js";
import { canBeMain } from "./project-controls.js";
import type { Threads } from "./threads.js";

/** Each edit copies the data, and each parse sends it to a worker. */
const maxFileBytes = 256 << 20;

/** A transport stream ends in .ts too. */
function isSource({ name, bytes }: DataFile): boolean {
  return canBeMain(name) || name === optionsFile || (isScript(name) && !bytes.includes(0));
}

async function read(file: File): Promise<DataFile> {
  const { name, size } = file;
  if (size > maxFileBytes)
    throw new Error(`${name} has more than 256 MiB. Open its start, or use dfdlc explain.`);
  const buffer = await file.arrayBuffer().catch(() => {
    throw new Error(`${name} cannot be read. If it is a folder, drop the files in it.`);
  });
  return { name, bytes: new Uint8Array(buffer) };
}

function isNamedIn(files: readonly ProjectFile[], name: string): boolean {
  const isOwn = (path: string) => baseNameOf(path).toLowerCase() === name.toLowerCase();
  const namings = /schemaLocation\s*=\s*["']([^"']*)|\bCOPY\s+["']?([\w-]+)/gi;
  return files.some(({ text }) =>
    [...text.matchAll(namings)].some(([, path, member]) =>
      path === undefined ? member!.toLowerCase() === stemOf(name).toLowerCase() : isOwn(path),
    ),
  );
}

/** Those that no other includes, or if they include one another the first. */
function mainsOf(files: readonly ProjectFile[]): string[] {
  const names = files.map(({ name }) => name).filter(canBeMain);
  const mains = names.filter((name) => !isNamedIn(files, name));
  return mains.length > 0 ? mains : names.slice(0, 1);
}

function withFiles(project: Project, added: readonly ProjectFile[]): Project {
  const files = new Map([...project.files, ...added].map((file) => [file.name, file]));
  const options = files.get(optionsFile)?.text ?? project.options;
  files.delete(optionsFile);
  return { ...project, files: [...files.values()], options };
}

/**
 * Sources join the workspace if it has their names or includes them. Any other schema starts a new
 * one, so nothing is replaced but by a change that can be undone.
 */
async function openFiles(
  given: readonly File[],
  library: Library,
  { checker }: Threads,
  onNewData: () => void,
) {
  const { workspace } = library;
  const all = await Promise.all(given.map(read));
  const sources = await checker.ask("decode", all.filter(isSource));
  const [data, ...surplus] = all.filter((file) => !isSource(file));
  const { project } = workspace;
  const [main, otherMain] = mainsOf(sources);
  const belongs = (name: string) =>
    project.files.some((file) => file.name === name) || isNamedIn(project.files, name);
  if (main !== undefined && !belongs(main)) {
    const blank = { files: [], main, root: "", validate: false, options: printOptions({}) };
    const last = library.hasOwnData
      ? workspace.data
      : { name: "data.bin", bytes: new Uint8Array() };
    library.add(stemOf(main), { project: withFiles(blank, sources), data: data ?? last });
    if (otherMain)
      tell(`The compiler starts from ${main}. For another, open it and press Start here.`);
  } else {
    if (sources.length > 0) workspace.changeProject(withFiles(project, sources));
    if (data) workspace.changeData(data.bytes, { name: data.name });
    if (data) onNewData();
  }
  if (surplus.length > 0)
    tell(`There is room for one data file, so ${data!.name} was taken.`, "bad");
}

/** Takes the files that are dropped anywhere on the page, or chosen in a dialog. */
export function enableOpening(library: Library, threads: Threads, onNewData: () => void): void {
  const open = (files: FileList) =>
    void attempt(() => openFiles([...files], library, threads, onNewData));
  const input = byId<HTMLInputElement>("chooser");
  byId("open").onclick = () => input.click();
  input.onchange = () => {
    open(input.files!);
    input.value = "";
  };
  const onFiles = (type: "dragover" | "drop", act: (transfer: DataTransfer) => void) => {
    const listener = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      // An editor would take the file as text.
      event.stopPropagation();
      event.preventDefault();
      byId("drop").hidden = type === "drop";
      act(event.dataTransfer);
    };
    addEventListener(type, listener, { capture: true });
  };
  onFiles("dragover", (transfer) => (transfer.dropEffect = "copy"));
  onFiles("drop", ({ files }) => open(files));
  byId("drop").ondragleave = () => (byId("drop").hidden = true);
}
