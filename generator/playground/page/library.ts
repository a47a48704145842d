import { workOf, type Example, type Work } from "../project.js";
import { byId, create } from "./elements.js";
import { attempt, onClick, tell } from "./notices.js";
import { ask } from "./question.js";
import { loadPart } from "./site-parts.js";
import { starter } from "./starter.js";
import { Store } from "./store.js";
import { Workspace } from "./workspace.js";

/** An example's changes are stored under this and its name, apart from the user's own names. */
const examplePrefix = "example/";
const firstExample = `${examplePrefix}first steps`;
const lastOpenKey = "dfdlc playground: open";

const labelOf = (name: string) => name.replace(examplePrefix, "");

/** A browser that allows no storage throws at the very mention of it. */
function withLocalStorage<Result>(work: (storage: Storage) => Result): Result | undefined {
  try {
    return work(localStorage);
  } catch {
    return undefined;
  }
}

/** The examples and the user's workspaces, and the controls that choose among them. */
export class Library {
  readonly workspace = new Workspace(firstExample, starter);
  readonly #store: Store;
  readonly #examples: ReadonlyMap<string, Work>;
  readonly #stored: Set<string>;
  readonly #picker = byId<HTMLSelectElement>("workspace");
  #isSaving = true;

  private constructor(store: Store, stored: readonly string[], examples: readonly Example[]) {
    this.#store = store;
    this.#stored = new Set(stored);
    this.#examples = new Map([
      [firstExample, starter],
      ...examples.map((each) => [examplePrefix + each.name, workOf(each)] as const),
    ]);
    const { workspace } = this;
    workspace.on(["project"], () => void this.#save({ project: workspace.project }));
    workspace.on(["data"], () => void this.#save({ data: workspace.data }));
    store.onChangeElsewhere((name) => {
      this.#stored.add(name);
      if (name === workspace.name) void this.#open(name);
      else this.#showNames();
    });
    this.#picker.onchange = () => void attempt(() => this.#open(this.#picker.value));
    onClick("new", () => this.#askForNew());
    onClick("discard", () => this.#discard());
  }

  static async load(): Promise<Library> {
    const [store, examples] = await Promise.all([Store.open(), loadPart("examples")]);
    return new Library(store, await store.names(), JSON.parse(examples) as Example[]);
  }

  /** Opens what was open the last time. */
  async resume(): Promise<void> {
    const last = withLocalStorage((storage) => storage.getItem(lastOpenKey)) ?? "";
    await this.#open(this.#stored.has(last) || this.#examples.has(last) ? last : firstExample);
  }

  /** Whether the data is a file of the user's, and no sample. */
  get hasOwnData(): boolean {
    const { name, data } = this.workspace;
    return data.name !== (this.#examples.get(name) ?? starter).data.name;
  }

  get #isExampleOpen(): boolean {
    return this.#examples.has(this.workspace.name);
  }

  /** Opens a new workspace, with a number after its name if that is taken. */
  add(wanted: string, work: Work): void {
    const name = this.#freeName(wanted);
    this.#show(name, work);
    void this.#save(work);
  }

  #freeName(wanted: string): string {
    let name = wanted;
    for (let number = 2; this.#stored.has(name); number++) name = `${wanted} ${number}`;
    return name;
  }

  async #open(name: string): Promise<void> {
    const base = this.#examples.get(name) ?? starter;
    this.#show(name, { ...base, ...(await this.#store.read(name)) });
  }

  #show(name: string, work: Work): void {
    withLocalStorage((storage) => storage.setItem(lastOpenKey, name));
    this.workspace.open(name, work);
    this.#showNames();
  }

  async #save(changes: Partial<Work>): Promise<void> {
    const { name } = this.workspace;
    if (!this.#stored.has(name)) {
      this.#stored.add(name);
      this.#showNames();
    }
    try {
      await this.#store.write(name, changes);
      this.#isSaving = true;
    } catch (error) {
      const reason = (error as Error).message;
      if (this.#isSaving)
        tell(`Your work will not survive a reload, so download it: ${reason}`, "bad");
      this.#isSaving = false;
    }
  }

  async #askForNew(): Promise<void> {
    const name = await ask({
      text: "Name of the new workspace",
      verb: "Create",
      suggestion: this.#freeName("my format"),
      objection: (name) =>
        this.#stored.has(name) || this.#examples.has(name) ? "That name is taken." : undefined,
    });
    if (name !== undefined) this.add(name, starter);
  }

  async #discard(): Promise<void> {
    const { name } = this.workspace;
    const question = this.#isExampleOpen
      ? { text: `Discard your changes to the example “${labelOf(name)}”?`, verb: "Reset" }
      : { text: `Delete “${name}”, with its schemas and its data?`, verb: "Delete" };
    if ((await ask(question)) === undefined) return;
    await this.#store.remove(name);
    this.#stored.delete(name);
    await this.#open(this.#isExampleOpen ? name : firstExample);
  }

  #showNames(): void {
    const { name: open } = this.workspace;
    const group = (label: string, names: readonly string[]) => {
      const options = names.map((value) => {
        const isEdited = this.#examples.has(value) && this.#stored.has(value);
        return create("option", { value }, labelOf(value) + (isEdited ? " (edited)" : ""));
      });
      return names.length > 0 ? [create("optgroup", { label }, ...options)] : [];
    };
    const own = [...this.#stored].filter((name) => !this.#examples.has(name)).sort();
    this.#picker.replaceChildren(
      ...group("Yours", own),
      ...group("Examples", [...this.#examples.keys()]),
    );
    this.#picker.value = open;
    Object.assign(byId("discard"), {
      textContent: this.#isExampleOpen ? "Reset" : "Delete",
      disabled: !this.#stored.has(open),
    });
    document.title = `${labelOf(open)} · dfdlc playground`;
  }
}
