/* eslint-disable no-control-regex -- control characters are the subject */
import { SchemaError, type Position, type SourceLocation } from "../diagnostics/diagnostics.js";

/** Offsets in the text of an `XmlSource`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** What differs between XML 1.0 and 1.1. */
export interface XmlVersion {
  readonly lineEnd: RegExp;
  readonly forbiddenCharacter: RegExp;
  /** Those that not even a reference can stand for. */
  readonly forbiddenReferent: RegExp;
  readonly canUndeclarePrefix: boolean;
}

const forbiddenInXml10 = /[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]/u;

const xml10: XmlVersion = {
  lineEnd: /\r\n?/g,
  forbiddenCharacter: forbiddenInXml10,
  forbiddenReferent: forbiddenInXml10,
  canUndeclarePrefix: false,
};

const xml11: XmlVersion = {
  lineEnd: /\r[\n\x85]?|[\x85\u2028]/g,
  forbiddenCharacter: /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]/u,
  forbiddenReferent: /[\0\ud800-\udfff\ufffe\uffff]/u,
  canUndeclarePrefix: true,
};

const laterVersion = /^<\?xml[ \t\r\n]+version[ \t\r\n]*=[ \t\r\n]*["']1\.(?!0["'])/;

/** The text of a document with its line ends normalised (XML 1.0, section 2.11), and places in it. */
export class XmlSource {
  readonly text: string;
  readonly version: XmlVersion;
  readonly #file: string;
  readonly #lineStarts = [0];

  constructor(written: string, file: string) {
    const unmarked = written.startsWith("\ufeff") ? written.slice(1) : written;
    this.version = laterVersion.test(unmarked) ? xml11 : xml10;
    const text = (this.text = unmarked.replace(this.version.lineEnd, "\n"));
    this.#file = file;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
      this.#lineStarts.push(at + 1);
    }
  }

  positionOf(offset: number): Position {
    const starts = this.#lineStarts;
    let low = 0;
    for (let high = starts.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: offset - starts[low]! + 1 };
  }

  locationOf({ start, end }: Span): SourceLocation {
    const { line, column } = this.positionOf(start);
    return { file: this.#file, line, column, end: this.positionOf(end) };
  }

  refuse(message: string, span: Span): never {
    throw new SchemaError([{ severity: "error", message, location: this.locationOf(span) }]);
  }

  malformed(reason: string, span: Span): never {
    return this.refuse(`malformed XML: ${reason}`, span);
  }
}
