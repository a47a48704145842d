import { DfdlError, Fault } from "../../runtime-min/core/errors.js";

/** Both count from 1. A column counts UTF-16 code units, as editors and source maps do. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A range in a file, such as a whole element or attribute. `line` and `column` are its start. */
export interface SourceLocation extends Position {
  readonly file: string;
  /** Just after the last character. A fault of the file as a whole has none. */
  readonly end?: Position;
  /** The warning ids that `suppressSchemaDefinitionWarnings` names on this component. */
  readonly suppressedWarnings?: readonly string[];
}

export interface Diagnostic {
  /** "unsupported" is a valid schema that uses a feature dfdlc lacks. */
  readonly severity: "error" | "unsupported" | "warning";
  readonly message: string;
  readonly location: SourceLocation;
  /** The DFDL property at fault, if there is one. */
  readonly property?: string;
  /** The name by which a warning is suppressed. */
  readonly id?: string;
}

/** Unwinds to the nearest `Diagnostics.attempt`, once the reason has been recorded. */
class Abandoned extends Error {}

export function formatDiagnostic({ severity, message, location, id }: Diagnostic): string {
  const label = severity === "warning" ? "warning" : `${severity} (schema definition)`;
  const suffix = id === undefined ? "" : ` [${id}]`;
  return `${location.file}:${location.line}:${location.column}: ${label}: ${message}${suffix}`;
}

/** Everything that is wrong with a schema. */
export class SchemaError extends DfdlError {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    const faults = diagnostics.filter(({ severity }) => severity !== "warning");
    const first = faults.find(({ severity }) => severity === "error") ?? faults[0];
    super(first?.severity === "unsupported" ? "unsupported" : "schema", "", {
      schemaFile: first?.location.file,
      schemaLine: first?.location.line,
    });
    this.message = faults.map(formatDiagnostic).join("\n");
    this.diagnostics = diagnostics;
  }
}

export interface WarningPolicy {
  /** Warning ids, or "all". */
  readonly suppressed: readonly string[];
  readonly escalate: boolean;
}

/** Collects errors and warnings, so that one run reports them all. */
export class Diagnostics {
  readonly all: Diagnostic[] = [];
  readonly #seen = new Set<string>();
  readonly #policy: WarningPolicy;

  constructor(policy: WarningPolicy = { suppressed: [], escalate: false }) {
    this.#policy = policy;
  }

  /** Records an error and goes on. */
  error(message: string, location: SourceLocation, property?: string): void {
    this.#add({ severity: "error", message, location, ...(property && { property }) });
  }

  /** Records an error and gives up the component at hand. */
  fail(message: string, location: SourceLocation, property?: string): never {
    this.error(message, location, property);
    return this.abandon();
  }

  /** Gives up the component at hand for an error that is already recorded. */
  abandon(): never {
    throw new Abandoned();
  }

  unsupported(feature: string, location: SourceLocation): never {
    this.#add({ severity: "unsupported", message: `dfdlc does not support ${feature}`, location });
    return this.abandon();
  }

  warn(id: string, message: string, location: SourceLocation): void {
    const suppressed = [...this.#policy.suppressed, ...(location.suppressedWarnings ?? [])];
    if (suppressed.includes(id) || suppressed.includes("all")) return;
    this.#add({ severity: this.#policy.escalate ? "error" : "warning", message, location, id });
  }

  /** Runs `work`, and returns undefined if it gave up. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof Abandoned) return undefined;
      throw error;
    }
  }

  /** Runs code that objects by throwing a `Fault`, and makes that a schema error. */
  check<T>(work: () => T, location: SourceLocation, property?: string): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (error.kind === "unsupported") return this.unsupported(error.message, location);
      const subject = property === undefined ? "" : `${property}: `;
      return this.fail(subject + error.message, location, property);
    }
  }

  get hasErrors(): boolean {
    return this.all.some(({ severity }) => severity !== "warning");
  }

  throwIfErrors(): void {
    if (this.hasErrors) throw new SchemaError(this.all);
  }

  #add(diagnostic: Diagnostic): void {
    const key = formatDiagnostic(diagnostic);
    if (this.#seen.has(key)) return;
    this.#seen.add(key);
    this.all.push(diagnostic);
  }
}
