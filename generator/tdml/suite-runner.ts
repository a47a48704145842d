import type { DfdlError } from "../../runtime-min/errors.js";
import { type Config, readConfig, readConfigFile } from "../api/config-file.js";
import type { XmlElement } from "../xml/element.js";
import { Compilations } from "./compilations.js";
import { type Data, findDataDifference, readDocument } from "./document.js";
import { checkExpectedError, checkNotices, checkWording, namedClasses } from "./expectations.js";
import { describeFailure, isDfdlError } from "./failures.js";
import { type CaseInfoset, readInfoset } from "./infoset.js";
import { Processor } from "./processor.js";
import { CaseBlobs, Resources } from "./resources.js";
import { runParserPasses, runUnparserPasses } from "./round-trips.js";
import { findDefinition, type Suite, type TestCase } from "./suite.js";
import { CaseFailure, type CaseResult, type TestOptions } from "./types.js";

interface Inputs {
  readonly data: Data | undefined;
  readonly infoset: CaseInfoset | undefined;
}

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

/** Runs a case that expects errors. Two mild kinds of error count only where they are named. */
function runNegative(
  testCase: TestCase,
  errors: XmlElement,
  processor: Processor,
  { data, infoset }: Inputs,
): DfdlError | undefined {
  const classes = namedClasses(errors);
  let error: DfdlError | undefined;
  try {
    if (testCase.direction === "parse") {
      const { validationErrors } = processor.parse(required(data, "document"));
      if (classes.includes("validation error")) [error] = validationErrors;
    } else {
      const output = processor.unparse(required(infoset, "infoset").source());
      const wantsDifference = classes.includes("difference in the output");
      if (wantsDifference && data && findDataDifference(data, output)) return undefined;
    }
  } catch (thrown) {
    if (!isDfdlError(thrown)) throw thrown;
    error = thrown;
  }
  checkExpectedError(errors, error);
  return error;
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
    try {
      await this.#judge(testCase);
      return { ...identity, ok: true, message: "" };
    } catch (error) {
      return { ...identity, ok: false, message: describeFailure(error) };
    }
  }

  #inputsOf(testCase: TestCase): Inputs {
    const document = testCase.child("document");
    const infoset = testCase.child("infoset");
    return {
      data: document && readDocument(document, this.#resources),
      infoset: infoset && readInfoset(infoset, this.#resources),
    };
  }

  async #judge(testCase: TestCase): Promise<void> {
    const options = this.#options;
    const inputs = this.#inputsOf(testCase);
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
      checkExpectedError(errors, compilation.error);
      this.#checkWording(errors, [compilation.error.message]);
    } else {
      const blobs = new CaseBlobs(this.#resources);
      const runOptions = {
        variables: { ...config.variables, ...options.variables },
        validate: testCase.validates ?? options.validate ?? false,
        onWarning: ({ message }: DfdlError) => warnings.push(message),
        blobs,
      };
      const processor = new Processor(compilation.module, runOptions, options);
      if (errors) {
        const error = runNegative(testCase, errors, processor, inputs);
        this.#checkWording(errors, error ? [error.message] : []);
      } else {
        this.#runPositive(testCase, processor, inputs, blobs);
      }
    }
    const ignores = testCase.setting("ignoreUnexpectedWarnings");
    checkNotices("warning", testCase.child("warnings"), ignores, warnings);
    this.#checkWording(testCase.child("warnings"), warnings);
  }

  /** The name of the suite's file is no part of the wording. */
  #checkWording(list: XmlElement | undefined, messages: readonly string[]): void {
    if (!this.#options.strictMessages) return;
    const worded = messages.map((message) => message.replace(/\S*\.tdml\b/g, ""));
    checkWording(list, worded);
  }

  #runPositive(testCase: TestCase, processor: Processor, inputs: Inputs, blobs: CaseBlobs): void {
    const runPasses = testCase.direction === "parse" ? runParserPasses : runUnparserPasses;
    const { validationErrors } = runPasses({
      processor,
      blobs,
      data: required(inputs.data, "document"),
      infoset: required(inputs.infoset, "infoset"),
      roundTrip: testCase.roundTrip,
      strictNamespaces: this.#options.strictNamespaces ?? false,
    });
    const list = testCase.child("validationErrors");
    const ignores = testCase.setting("ignoreUnexpectedValidationErrors");
    const messages = validationErrors.map(({ message }) => message);
    checkNotices("validation error", list, ignores, messages);
    this.#checkWording(list, messages);
  }
}
