import type { DfdlError } from "../../runtime-min/core/errors.js";
import { type Config, readConfig, readConfigFile } from "../api/config-file.js";
import { withCodePages } from "../codecs/code-pages.js";
import type { XmlElement } from "../xml/element.js";
import { Compilations } from "./compilations.js";
import { type Data, findDataDifference, readDocument } from "./document.js";
import {
  checkExpectedError,
  checkNotices,
  checkWording,
  namedClasses,
  type OutputDifference,
} from "./expectations.js";
import { describeFailure, isDfdlError } from "./failures.js";
import { type CaseInfoset, readInfoset } from "./infoset.js";
import { Processor } from "./processor.js";
import { CaseBlobs, Resources } from "./resources.js";
import { runParserPasses, runUnparserPasses } from "./round-trips.js";
import { findDefinition, type Suite, type TestCase } from "./suite.js";
import { type CaseDiagnostic, CaseFailure, type CaseResult, type TestOptions } from "./types.js";

interface Inputs {
  readonly data: Data | undefined;
  readonly infoset: CaseInfoset | undefined;
}

/** What may arise beside a result, and how a case lists it. */
const notices = {
  warning: { noun: "warning", listName: "warnings", setting: "ignoreUnexpectedWarnings" },
  validation: {
    noun: "validation error",
    listName: "validationErrors",
    setting: "ignoreUnexpectedValidationErrors",
  },
} as const;

function required<T>(value: T | undefined, name: string): T {
  if (value === undefined) throw new CaseFailure(`the case has no ${name}`);
  return value;
}

/** Without a root attribute, the root is the infoset's, or else the schema's first element. */
function rootOf(testCase: TestCase, infoset: CaseInfoset | undefined): string | undefined {
  const name = testCase.setting("root") ?? infoset?.root().name;
  const namespace = testCase.setting("rootNS");
  return name === undefined || namespace === undefined ? name : `{${namespace}}${name}`;
}

/**
 * The error of a case that expects one. Two mild kinds count only where they are named: a
 * validation error, and output that differs from the case's document.
 */
function provoke(
  testCase: TestCase,
  errors: XmlElement,
  processor: Processor,
  { data, infoset }: Inputs,
): DfdlError | OutputDifference | undefined {
  const classes = namedClasses(errors);
  try {
    if (testCase.direction === "parse") {
      const { validationErrors } = processor.parse(required(data, "document"));
      return classes.includes("validation error") ? validationErrors[0] : undefined;
    }
    const output = processor.unparse(required(infoset, "infoset").source());
    if (!data || !classes.includes("difference in the output")) return undefined;
    const message = findDataDifference(data, output, false);
    return message === undefined ? undefined : { kind: "difference", message };
  } catch (thrown) {
    if (isDfdlError(thrown)) return thrown;
    throw thrown;
  }
}

export function configOf(suite: Suite, resources: Resources, testCase: TestCase): Config {
  const name = testCase.setting("config");
  if (!name) return { variables: {}, tunables: {} };
  const definition = findDefinition(suite, "defineConfig", name);
  return definition ? readConfig(definition) : readConfigFile(resources.locate(name));
}

/** Runs the cases of one TDML file in this thread. */
export class SuiteRunner {
  readonly #suite: Suite;
  readonly #options: TestOptions;
  readonly #resources: Resources;
  readonly #compilations: Compilations;

  constructor(suite: Suite, options: TestOptions) {
    this.#suite = suite;
    this.#options = options;
    this.#resources = new Resources(suite.file, options.paths ?? []);
    this.#compilations = new Compilations(suite, this.#resources, options);
  }

  /** Never throws. */
  async run(testCase: TestCase): Promise<CaseResult> {
    const identity = { file: this.#suite.file, name: testCase.name };
    const reason = testCase.reasonToSkip;
    if (reason) return { ...identity, ok: false, message: `skipped: ${reason}`, skipped: true };
    const diagnostics: CaseDiagnostic[] = [];
    const verdict = await this.#judge(testCase, diagnostics).then(
      () => ({ ok: true, message: "" }),
      (error: unknown) => ({ ok: false, message: describeFailure(error) }),
    );
    return { ...identity, ...verdict, ...(diagnostics.length > 0 && { diagnostics }) };
  }

  #inputsOf(testCase: TestCase): Inputs {
    const document = testCase.child("document");
    const infoset = testCase.child("infoset");
    return {
      data: document && readDocument(document, this.#resources),
      infoset: infoset && readInfoset(infoset, this.#resources),
    };
  }

  /** Throws unless the case passes. `diagnostics` gets those that arise of a kind that it lists. */
  async #judge(testCase: TestCase, diagnostics: CaseDiagnostic[]): Promise<void> {
    const options = this.#options;
    const inputs = await withCodePages(() => this.#inputsOf(testCase));
    const errors = testCase.child("errors");
    const config = configOf(this.#suite, this.#resources, testCase);
    const compilation = await this.#compilations.get({
      model: required(testCase.setting("model"), "model"),
      root: rootOf(testCase, inputs.infoset),
      tunables: { ...config.tunables, ...options.tunables },
    });
    const warnings = [...compilation.warnings];

    if ("error" in compilation) {
      if (!errors) throw new CaseFailure(`compile: ${compilation.error.message}`);
      this.#checkError(errors, compilation.error, diagnostics);
    } else {
      const blobs = new CaseBlobs(this.#resources);
      const runOptions = {
        variables: { ...config.variables, ...options.variables },
        validate: testCase.validates ?? options.validate ?? false,
        // The warnings of TDML are about the schema.
        onWarning: ({ kind, message }: DfdlError) => kind === "schema" && warnings.push(message),
        blobs,
      };
      const processor = new Processor(compilation.module, runOptions, options);
      if (errors) {
        this.#checkError(errors, provoke(testCase, errors, processor, inputs), diagnostics);
      } else {
        const arisen = this.#runPositive(testCase, processor, inputs, blobs);
        this.#checkNotices(testCase, "validation", arisen, diagnostics);
      }
    }
    this.#checkNotices(testCase, "warning", warnings, diagnostics);
  }

  #checkError(
    errors: XmlElement,
    error: DfdlError | OutputDifference | undefined,
    diagnostics: CaseDiagnostic[],
  ): void {
    if (error) diagnostics.push({ kind: error.kind, message: error.message });
    checkExpectedError(errors, error);
    this.#checkWording(errors, [error.message]);
  }

  #checkNotices(
    testCase: TestCase,
    kind: keyof typeof notices,
    messages: readonly string[],
    diagnostics: CaseDiagnostic[],
  ): void {
    const { noun, listName, setting } = notices[kind];
    const list = testCase.child(listName);
    if (list) diagnostics.push(...messages.map((message) => ({ kind, message })));
    checkNotices(noun, list, testCase.setting(setting), messages);
    this.#checkWording(list, messages);
  }

  /** The name of the suite's file is no part of the wording. */
  #checkWording(list: XmlElement | undefined, messages: readonly string[]): void {
    if (!this.#options.strictMessages) return;
    const worded = messages.map((message) => message.replace(/\S*\.tdml\b/g, ""));
    checkWording(list, worded);
  }

  /** Returns the validation errors. */
  #runPositive(
    testCase: TestCase,
    processor: Processor,
    inputs: Inputs,
    blobs: CaseBlobs,
  ): string[] {
    const { strict = false, strictNamespaces = false } = this.#options;
    const runPasses = testCase.direction === "parse" ? runParserPasses : runUnparserPasses;
    const { validationErrors } = runPasses({
      processor,
      blobs,
      data: required(inputs.data, "document"),
      infoset: required(inputs.infoset, "infoset"),
      roundTrip: testCase.roundTrip,
      strict,
      strictNamespaces: strict || strictNamespaces,
    });
    return validationErrors.map(({ message }) => message);
  }
}
