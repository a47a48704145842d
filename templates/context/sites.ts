import type { SourceLocation } from "../../generator/diagnostics/diagnostics.js";
import {
  code,
  Declaration,
  joined,
  runtimeType,
  type Code,
  type ModuleFile,
} from "../code/code.js";

/** Where a component is, without the folders of the machine that generated it. */
export function fileNameOf({ file }: SourceLocation): string {
  return file.replace(/^.*[\\/]/, "");
}

/** The table of places that errors refer to by number. See runtime-min/core/sites.ts. */
export class SiteTable {
  readonly declaration: Declaration;
  readonly #rows: Code[] = [];
  readonly #numbers = new Map<string, number>();
  readonly #files = new Map<string, Declaration>();
  readonly #file: ModuleFile;

  constructor(file: ModuleFile) {
    this.#file = file;
    this.declaration = new Declaration(
      { file, hint: `${file}Sites`, kind: "constant" },
      (self) =>
        code`const ${self}: readonly ${runtimeType("Site")}[] = [\n${joined(this.#rows, ",\n")},\n];`,
    );
  }

  #fileConstant(name: string): Declaration {
    if (!this.#files.has(name)) {
      const options = { file: this.#file, hint: "schemaFile", kind: "constant" } as const;
      this.#files.set(name, new Declaration(options, (self) => code`const ${self} = ${name};`));
    }
    return this.#files.get(name)!;
  }

  /** Always adds a row, for a fixed run needs its fields in a row. */
  append(name: string, location: SourceLocation, expected: string, lengthInBits?: number): number {
    const file = this.#fileConstant(fileNameOf(location));
    return (
      this.#rows.push(code`[${joined([name, file, location.line, expected, lengthInBits])}]`) - 1
    );
  }

  numberOf(name: string, location: SourceLocation, expected: string): number {
    const key = `${name} ${location.file} ${location.line} ${expected}`;
    if (!this.#numbers.has(key)) this.#numbers.set(key, this.append(name, location, expected));
    return this.#numbers.get(key)!;
  }
}
