/* What the page and its workers both know of a user's work. */

export interface ProjectFile {
  readonly name: string;
  readonly text: string;
}

/** All that decides which parser is made, and how it is run. */
export interface Project {
  /** Schemas, copybooks and plug-ins. */
  readonly files: readonly ProjectFile[];
  /** The file that the compiler starts from. */
  readonly main: string;
  /** Empty for the first global element. */
  readonly root: string;
  readonly validate: boolean;
  /** Options of the compiler, as the JSON that the user wrote. */
  readonly options: string;
}

export interface DataFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** An example as the site holds it. */
export interface Example {
  readonly name: string;
  /** The first is the main one. */
  readonly files: readonly ProjectFile[];
  readonly root: string;
  readonly options: object;
  readonly sample: { readonly name: string; readonly base64: string };
}

/** A project and its data. */
export interface Work {
  readonly project: Project;
  readonly data: DataFile;
}

/** The name under which `options` is edited and blamed. */
export const optionsFile = "options.json";

export function printOptions(options: object): string {
  return `${JSON.stringify({ variables: {}, tunables: {}, ...options }, undefined, 2)}\n`;
}

export function workOf({ files, root, options, sample }: Example): Work {
  const bytes = Uint8Array.from(atob(sample.base64), (each) => each.charCodeAt(0));
  const project = {
    files,
    main: files[0]!.name,
    root,
    validate: false,
    options: printOptions(options),
  };
  return { project, data: { name: sample.name, bytes } };
}

export function isScript(name: string): boolean {
  return /\.m?[jt]s$/i.test(name);
}

export function isXmlSchema(name: string): boolean {
  return /\.xsd$/i.test(name);
}

export function baseNameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** "orders" for "orders.dfdl.xsd". Downloads are named by it. */
export function stemOf(path: string): string {
  return baseNameOf(path).replace(/(?<=.)\..*/s, "");
}
