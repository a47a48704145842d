import { basename } from "node:path";
import { ProgressLocation, Uri, ViewColumn, window, workspace } from "vscode";
import type { OutputChannel, TextEditor } from "vscode";
import { launchOf, run, type Launch, type Outcome } from "./command.js";

/** The command reads files, so schemas and tests are saved first. Undefined if it is cancelled. */
async function runWithProgress(title: string, launch: Launch): Promise<Outcome | undefined> {
  const unsaved = workspace.textDocuments.filter(
    ({ isDirty, fileName }) => isDirty && /\.(xsd|tdml)$/.test(fileName),
  );
  await Promise.all(unsaved.map((document) => document.save()));
  const options = { location: ProgressLocation.Notification, title, cancellable: true };
  return window.withProgress(options, async (_progress, token) => {
    const controller = new AbortController();
    token.onCancellationRequested(() => controller.abort());
    const outcome = await run(launch, controller.signal);
    return token.isCancellationRequested ? undefined : outcome;
  });
}

function show(output: OutputChannel, text: string): void {
  output.replace(text);
  output.show(true);
}

/** The active file if it has the extension, and otherwise one that the user picks. */
async function fileWith(extension: string, title: string): Promise<Uri | undefined> {
  const active = window.activeTextEditor?.document.uri;
  if (active?.path.endsWith(`.${extension}`)) return active;
  return (await window.showOpenDialog({ title, filters: { [title]: [extension] } }))?.[0];
}

export async function explainData(output: OutputChannel): Promise<void> {
  const schema = await fileWith("xsd", "Schema");
  const dialog = schema && { title: "Data to explain", defaultUri: Uri.joinPath(schema, "..") };
  const data = dialog && (await window.showOpenDialog(dialog))?.[0];
  if (!schema || !data) return;
  const name = basename(data.fsPath);
  const launch = launchOf("explain", "-s", schema.fsPath, "--html", data.fsPath);
  const outcome = await runWithProgress(`Explaining ${name}`, launch);
  if (!outcome) return;
  // Bad data has a page too. Only a bad schema has none.
  if (outcome.stdout === "") return show(output, outcome.stderr);
  const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [] };
  const panel = window.createWebviewPanel("dfdlc.explain", name, ViewColumn.Beside, options);
  panel.webview.html = outcome.stdout;
}

const testCase = /<([\w.-]+:)?((?:un)?parserTestCase)\s[^>]*?(?:\/>|>.*?<\/\1\2\s*>)/gs;

function caseAtCaret({ document, selection }: TextEditor): string | undefined {
  const offset = document.offsetAt(selection.active);
  const around = [...document.getText().matchAll(testCase)].find(
    ({ index, 0: text }) => index <= offset && offset <= index + text.length,
  );
  return around && /\sname\s*=\s*["']([^"']*)/.exec(around[0])?.[1];
}

async function pickCase(file: Uri): Promise<string | undefined> {
  const { isSuccess, stdout, stderr } = await run(
    launchOf("test", "--list", "--json", file.fsPath),
  );
  if (!isSuccess) throw new Error(stderr);
  const cases = stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line) as { name: string; description: string });
  const items = cases.map(({ name, description }) => ({ label: name, description }));
  return (await window.showQuickPick(items, { title: "Case to run" }))?.label;
}

export async function runCase(output: OutputChannel): Promise<void> {
  const editor = window.activeTextEditor;
  const file = await fileWith("tdml", "TDML file");
  if (!file) return;
  const name = (editor?.document.uri === file && caseAtCaret(editor)) || (await pickCase(file));
  if (name === undefined) return;
  const outcome = await runWithProgress(`Running ${name}`, launchOf("test", file.fsPath, name));
  if (outcome) show(output, outcome.stdout + outcome.stderr);
}
