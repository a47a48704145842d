export {
  DfdlError,
  type ErrorKind,
  deserializeError,
  serializeError,
  type DfdlErrorData,
} from "../../runtime-min/core/errors.js";
export type { Charset } from "../../runtime-min/charsets/charset.js";
export type { Layer } from "../../runtime-min/layers/layer.js";
export type { UserFunction } from "../../runtime-min/expressions/user-function.js";
export {
  type Diagnostic,
  formatDiagnostic,
  SchemaError,
  type Position,
  type SourceLocation,
} from "../diagnostics/diagnostics.js";
export type { Host, ResolvedFile } from "../host/host.js";
export { memoryHost } from "../host/memory-host.js";
export { check } from "./check.js";
export { compile } from "./compile.js";
export { explain, type ExplainOptions } from "./explain.js";
export type { DataBuffer, Explanation, Step } from "../explain/steps.js";
export { generate } from "./generate.js";
export { importCopybook, type ImportOptions, type ImportResult } from "./import-copybook.js";
export type { CopybookOptions } from "../copybook/options.js";
export { nodeHost } from "./node-host.js";
export { ConfigError, OutputError } from "./errors.js";
export {
  defineConfig,
  generateProject,
  type ProjectConfig,
  type ProjectOptions,
  type SchemaEntry,
  type SharedSettings,
} from "./project.js";
export type * from "./types.js";
