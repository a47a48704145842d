import type { Work } from "../project.js";

/** A project and its data are stored apart, so that typing in a schema does not write the data. */
const table = "work";

function resultOf<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** The user's work, in the browser's own database. Where that is refused, it lasts as the page does. */
export class Store {
  readonly #database: IDBDatabase | undefined;
  /** What could not be written. */
  readonly #unsaved = new Map<string, Partial<Work>>();
  readonly #otherTabs = new BroadcastChannel("dfdlc playground");

  private constructor(database: IDBDatabase | undefined) {
    this.#database = database;
  }

  static async open(): Promise<Store> {
    try {
      const request = indexedDB.open("dfdlc playground", 1);
      request.onupgradeneeded = () => request.result.createObjectStore(table);
      return new Store(await resultOf(request));
    } catch {
      return new Store(undefined);
    }
  }

  /** `listener` gets the name of a workspace that another tab has written. */
  onChangeElsewhere(listener: (name: string) => void): void {
    this.#otherTabs.onmessage = ({ data: name }: MessageEvent<string>) => listener(name);
  }

  async names(): Promise<string[]> {
    const keys = this.#database ? await resultOf(this.#reader().getAllKeys()) : [];
    const stored = (keys as string[][]).map(([name]) => name!);
    return [...new Set([...stored, ...this.#unsaved.keys()])];
  }

  async read(name: string): Promise<Partial<Work>> {
    const [project, data] = await Promise.all(
      ["project", "data"].map(
        (part) => this.#database && resultOf(this.#reader().get([name, part])),
      ),
    );
    return { ...(project && { project }), ...(data && { data }), ...this.#unsaved.get(name) };
  }

  async write(name: string, changes: Partial<Work>): Promise<void> {
    const work = { ...this.#unsaved.get(name), ...changes };
    this.#unsaved.set(name, work);
    await this.#change((writer) => {
      for (const [part, value] of Object.entries(work)) writer.put(value, [name, part]);
    });
    if (this.#unsaved.get(name) === work) this.#unsaved.delete(name);
    this.#otherTabs.postMessage(name);
  }

  async remove(name: string): Promise<void> {
    this.#unsaved.delete(name);
    if (!this.#database) return;
    await this.#change((writer) => writer.delete(IDBKeyRange.bound([name], [name, []])));
  }

  #reader(): IDBObjectStore {
    return this.#database!.transaction(table).objectStore(table);
  }

  #change(work: (writer: IDBObjectStore) => void): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (!this.#database) throw new Error("this browser allows the page no storage");
      const transaction = this.#database.transaction(table, "readwrite");
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
      work(transaction.objectStore(table));
      // The page may be left before the next turn of the event loop.
      transaction.commit();
    });
  }
}
