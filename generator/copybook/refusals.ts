import { SchemaError, type SourceLocation } from "../diagnostics/diagnostics.js";

/* One wrong entry moves all that follow, so an import stops at its first error. */

export function refuse(message: string, location: SourceLocation): never {
  throw new SchemaError([{ severity: "error", message, location }]);
}

export function unsupported(feature: string, location: SourceLocation): never {
  const message = `dfdlc does not support ${feature}`;
  throw new SchemaError([{ severity: "unsupported", message, location }]);
}
