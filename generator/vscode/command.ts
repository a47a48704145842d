import { execFile } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { window, workspace } from "vscode";

/** How to start dfdlc. */
export interface Launch {
  readonly command: string;
  readonly args: string[];
  readonly options: { readonly cwd: string; readonly env: NodeJS.ProcessEnv };
}

function withAncestors(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...withAncestors(dirname(folder))];
}

/** The project's own dfdlc comes first, so that the editor agrees with the build. */
function findScript(folders: readonly string[]): string {
  const given = workspace.getConfiguration("dfdlc").get("installation", "");
  const inPackage = (folder: string) => join(folder, "bin", "dfdlc.js");
  const installed = (folder: string) => inPackage(join(folder, "node_modules", "dfdlc"));
  // On Windows, npm puts a global package beside its command. Elsewhere the command is a link.
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => [installed(folder), join(folder, "dfdlc")]);
  const candidates = given
    ? [inPackage(resolve(folders[0]!, given))]
    : [...folders.flatMap(withAncestors).map(installed), ...onPath];
  const found = candidates.filter(existsSync).map((each) => realpathSync(each));
  const script = found.find((each) => each.endsWith(".js"));
  if (script) return script;
  throw new Error("dfdlc is not found. Install it in this project, or set dfdlc.installation.");
}

/** dfdlc runs on the editor's own Node.js, so none has to be on PATH. */
export function launchOf(command: string, ...operands: string[]): Launch {
  const folders = workspace.workspaceFolders?.map(({ uri }) => uri.fsPath) ?? [];
  if (folders.length === 0)
    folders.push(dirname(window.activeTextEditor?.document.fileName ?? "."));
  const flags = workspace.getConfiguration("dfdlc").get<string[]>("flags", []);
  return {
    command: process.execPath,
    args: [findScript(folders), command, ...flags, ...operands],
    options: { cwd: folders[0]!, env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } },
  };
}

export interface Outcome {
  readonly isSuccess: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs to the end, or until the signal. */
export function run({ command, args, options }: Launch, signal?: AbortSignal): Promise<Outcome> {
  return new Promise((done) => {
    execFile(command, args, { ...options, signal, maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
      done({ isSuccess: error === null, stdout, stderr }),
    );
  });
}
