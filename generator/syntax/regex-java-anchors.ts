// Java's anchors and line terminators differ from ECMAScript's, so they are spelt out.
import { verticalSpace } from "./regex-java-classes.js";
import { listedSet, propertySet, union, type CharacterSet } from "./regex-sets.js";
import {
  alternation,
  anyCharacter,
  look,
  nothing,
  oneOf,
  sequence,
  textEnd,
  textStart,
  type RegexNode,
} from "./regex-tree.js";

const carriageReturn = oneOf(listedSet("\r"));
const lineFeed = oneOf(listedSet("\n"));
const crlf = sequence(carriageReturn, lineFeed);
const outsideCrlf = look("!", sequence(look("<=", carriageReturn), lineFeed));

/** \R */
export const lineBreak = alternation(crlf, oneOf(verticalSpace));

export function lineTerminators(unixLines: boolean): CharacterSet {
  return listedSet(unixLines ? "\n" : "\n\r\x85\u2028\u2029");
}

/** ^ in multi-line mode. */
export function lineStart(unixLines: boolean): RegexNode {
  const afterTerminator = look("<=", oneOf(lineTerminators(unixLines)));
  return sequence(
    look("=", anyCharacter),
    alternation(textStart, afterTerminator),
    unixLines ? nothing : outsideCrlf,
  );
}

/** $, which outside multi-line mode is the end of the last line only. */
export function lineEnd(unixLines: boolean, multiline: boolean): RegexNode {
  const single = oneOf(lineTerminators(unixLines));
  const terminator = unixLines || multiline ? single : alternation(crlf, single);
  const following = multiline ? terminator : sequence(terminator, textEnd);
  return alternation(textEnd, sequence(unixLines ? nothing : outsideCrlf, look("=", following)));
}

/** \b or \B. Java counts the letters of all scripts here, even where \w does not. */
export function wordBoundary(negated: boolean): RegexNode {
  const word = oneOf(union(propertySet("L", "Nd"), listedSet("_")));
  return alternation(
    sequence(look("<=", word), look(negated ? "=" : "!", word)),
    sequence(look("<!", word), look(negated ? "!" : "=", word)),
  );
}
