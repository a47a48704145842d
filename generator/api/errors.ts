/** Output cannot be written. What was there before is as it was. */
export class OutputError extends Error {
  override readonly name = "OutputError";
}

/** A project's configuration, or the options of a call, are missing or wrong. */
export class ConfigError extends Error {
  override readonly name = "ConfigError";
}
