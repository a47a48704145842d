// The xs:pattern facet. XML Schema defines its dialect, but Daffodil hands it to Java.
import { Fault, quote } from "../../runtime-min/core/errors.js";
import { readJavaRegex } from "./regex-java.js";
import { toRegExp } from "./regex-print.js";
import { alternation, sequence, textEnd, textStart, type RegexNode } from "./regex-tree.js";
import { readXsdRegex, withControls } from "./regex-xsd.js";

export interface FacetPattern {
  readonly tree: RegexNode;
  /** Says how the two dialects disagree, if they do. */
  readonly doubt: string | undefined;
}

/** The dialects differ on \d, \s and the dot too, but only beyond these, and that is seldom meant. */
const everydayCharacters = Array.from({ length: 0x5f }, (_, at) => String.fromCharCode(0x20 + at));

/** The same for two trees that match alike on printable ASCII. */
function outlineOf(node: RegexNode): string {
  switch (node.kind) {
    case "set": {
      const regex = toRegExp(node, "");
      return JSON.stringify(everydayCharacters.filter((each) => regex.test(each)).join(""));
    }
    case "group":
      return outlineOf(node.body);
    case "repeat":
      return `(${outlineOf(node.body)}){${node.min},${node.max}}`;
    case "sequence":
      return node.items.map(outlineOf).join("");
    case "alternation":
      return `(${node.items.map(outlineOf).join("|")})`;
    default:
      return node.kind;
  }
}

function attempt(read: () => RegexNode): RegexNode | Fault {
  try {
    return read();
  } catch (thrown) {
    if (thrown instanceof Fault) return thrown;
    throw thrown;
  }
}

/** Escapes of Java's that the XML Schema validator in Daffodil lets pass. */
const toleratedEscape = /\\[QGRVahH]/;

/** @param prefersJava Where both dialects can read the pattern, take it as Java does. */
export function readFacetPattern(pattern: string, prefersJava: boolean): FacetPattern {
  const subject = `the pattern ${quote(pattern)}`;
  const xsd = attempt(() => readXsdRegex(pattern));
  const java = attempt(() => readJavaRegex(withControls(pattern), "").tree);
  if (xsd instanceof Fault) {
    if (java instanceof Fault || !toleratedEscape.test(pattern)) throw xsd;
    return { tree: java, doubt: `${subject} is not one of XML Schema, and is read as by Java` };
  }
  if (java instanceof Fault) {
    return {
      tree: xsd,
      doubt: `${subject} is one of XML Schema that Java, and so Daffodil, lacks`,
    };
  }
  if (prefersJava) return { tree: java, doubt: undefined };
  if (outlineOf(xsd) === outlineOf(java)) return { tree: xsd, doubt: undefined };
  const doubt =
    `${subject} is read as by XML Schema, and Daffodil reads it otherwise, as by Java; spell out ` +
    "\\w and subtractions, and leave out ^ and $, or set the tunable daffodilCompatibility";
  return { tree: xsd, doubt };
}

/** An expression that matches the whole values that any of the patterns does. */
export function translateFacetPatterns(trees: readonly RegexNode[]): RegExp {
  return toRegExp(sequence(textStart, alternation(...trees), textEnd), "");
}
