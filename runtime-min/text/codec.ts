/** Converts between the text of a field, without its padding, and its value in the infoset. */
export interface TextCodec<T> {
  /** Undefined if the text is no value of the type. Never throws, since parsers backtrack here. */
  parse(text: string): T | undefined;
  /** Throws a `Fault` if the value is of the wrong type or has no representation. */
  format(value: T): string;
}
