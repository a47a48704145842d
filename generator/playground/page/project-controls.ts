import { isCopybook } from "../../copybook/options.js";
import type { Diagnostic } from "../../diagnostics/diagnostics.js";
import { counted } from "../../explain/view/dom.js";
import { isScript, isXmlSchema, optionsFile } from "../project.js";
import type { Findings } from "../worker/check.js";
import { byId, create } from "./elements.js";
import { onClick } from "./notices.js";
import { ask } from "./question.js";
import type { SchemaEditor } from "./schema-editor.js";
import type { Workspace } from "./workspace.js";

const emptySchema = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"
           xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/">

</xs:schema>
`;

export const canBeMain = (name: string): boolean => isXmlSchema(name) || isCopybook(name);

/** The controls around the schema: its files, its root, validation, and the list of its faults. */
export class ProjectControls {
  readonly #workspace: Workspace;
  readonly #editor: SchemaEditor;
  readonly #root = byId<HTMLSelectElement>("root");
  readonly #validate = byId<HTMLInputElement>("validate");
  /** Folded at first, since a published schema may have hundreds. */
  readonly #warnings = create("details");

  constructor(workspace: Workspace, editor: SchemaEditor) {
    this.#workspace = workspace;
    this.#editor = editor;
    this.#root.onchange = () => workspace.changeProject({ root: this.#root.value });
    this.#validate.onchange = () => workspace.changeProject({ validate: this.#validate.checked });
    onClick("add-file", () => this.#add());
    onClick("rename-file", () => this.#rename());
    onClick("remove-file", () => this.#remove());
    onClick("make-main", () => workspace.changeProject({ main: editor.file, root: "" }));
    workspace.on(["open"], () => this.showFindings({ diagnostics: [], roots: [] }));
    workspace.on(["open", "project"], () => this.update());
  }

  update(): void {
    const { main, validate } = this.#workspace.project;
    const { file } = this.#editor;
    this.#validate.checked = validate;
    byId("make-main").hidden = file === main || !canBeMain(file);
    byId("rename-file").hidden = file === optionsFile;
    byId("remove-file").hidden = file === optionsFile || file === main;
    byId("options-help").hidden = file !== optionsFile;
  }

  showFindings({ diagnostics, roots }: Findings): void {
    const { root } = this.#workspace.project;
    const names = [...new Set([...roots, root])].filter((name) => name !== "");
    this.#root.replaceChildren(
      create("option", { value: "" }, "the first"),
      ...names.map((name) => create("option", { value: name }, name)),
    );
    this.#root.value = root;
    this.#editor.showDiagnostics(diagnostics);
    const itemOf = ({ severity, message, location }: Diagnostic) => {
      const place = create("span", { className: "place" }, `${location.file}:${location.line}`);
      const onclick = () => this.#editor.goTo(location);
      return create("button", { className: severity, onclick }, place, " ", message);
    };
    const warnings = diagnostics.filter(({ severity }) => severity === "warning");
    const errors = diagnostics.filter(({ severity }) => severity !== "warning");
    const summary = create(
      "summary",
      { className: "warning" },
      counted(warnings.length, "warning"),
    );
    this.#warnings.replaceChildren(summary, ...warnings.map(itemOf));
    byId("problems").replaceChildren(
      ...errors.map(itemOf),
      ...(warnings.length > 0 ? [this.#warnings] : []),
    );
  }

  #askForName(text: string, verb: string, suggestion: string, own?: string) {
    const { files, main } = this.#workspace.project;
    const objection = (name: string) => {
      if (name !== own && files.some((file) => file.name === name)) return "That name is taken.";
      if (/\\|(?:^|\/)\.{0,2}(?:\/|$)/.test(name)) return "Write a path as folder/name.xsd.";
      if (canBeMain(name) || (isScript(name) && own !== main)) return undefined;
      return "End it in .xsd for a schema, .cpy for a copybook, or .ts for a plug-in.";
    };
    return ask({ text, verb, suggestion, objection });
  }

  async #add(): Promise<void> {
    const name = await this.#askForName("Name of the new file", "Add", "types.dfdl.xsd");
    if (name === undefined) return;
    const file = { name, text: isXmlSchema(name) ? emptySchema : "" };
    this.#workspace.changeProject({ files: [...this.#workspace.project.files, file] });
    this.#editor.showFile(name);
    this.#editor.focus();
  }

  async #rename(): Promise<void> {
    const { file: old } = this.#editor;
    const name = await this.#askForName(`New name for ${old}`, "Rename", old, old);
    if (name === undefined) return;
    const { files, main } = this.#workspace.project;
    this.#workspace.changeProject({
      files: files.map((file) => (file.name === old ? { ...file, name } : file)),
      main: main === old ? name : main,
    });
    this.#editor.showFile(name);
  }

  async #remove(): Promise<void> {
    const { file } = this.#editor;
    if ((await ask({ text: `Remove ${file}?`, verb: "Remove" })) === undefined) return;
    const files = this.#workspace.project.files.filter(({ name }) => name !== file);
    this.#workspace.changeProject({ files });
  }
}
