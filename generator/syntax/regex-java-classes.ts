import { blockSet } from "./regex-blocks.js";
import {
  allCharacters,
  complement,
  findProperty,
  intersection,
  listedSet,
  propertySet,
  union,
  type CharacterSet,
} from "./regex-sets.js";

const asciiClasses = new Map([
  ["Lower", "a-z"],
  ["Upper", "A-Z"],
  ["ASCII", "\0-\x7f"],
  ["Alpha", "a-zA-Z"],
  ["Digit", "0-9"],
  ["Alnum", "a-zA-Z0-9"],
  ["Punct", "!-/:-@[-`{-~"],
  ["Graph", "!-~"],
  ["Print", " -~"],
  ["Blank", " \t"],
  ["Cntrl", "\0-\x1f\x7f"],
  ["XDigit", "0-9a-fA-F"],
  ["Space", " \t-\r"],
  ["L1", "\0-\xff"],
]);

const graphic = complement(propertySet("White_Space", "Cc", "Cs", "Cn"));
const hexDigit = propertySet("Nd", "Hex_Digit");

/** The Unicode meanings of POSIX's and Java's names (UTS #18, annex C), in lower case. */
const unicodeClasses = new Map<string, CharacterSet>([
  ["lower", propertySet("Lowercase")],
  ["upper", propertySet("Uppercase")],
  ["titlecase", propertySet("Lt")],
  ["alpha", propertySet("Alphabetic")],
  ["digit", propertySet("Nd")],
  ["alnum", propertySet("Alphabetic", "Nd")],
  ["letterordigit", propertySet("L", "Nd")],
  ["ld", propertySet("L", "Nd")],
  ["punct", propertySet("P")],
  ["graph", graphic],
  ["print", union(graphic, propertySet("Zs"))],
  ["blank", union(propertySet("Zs"), listedSet("\t"))],
  ["cntrl", propertySet("Cc")],
  ["isocontrol", propertySet("Cc")],
  ["xdigit", hexDigit],
  ["hexdigit", hexDigit],
  ["space", propertySet("White_Space")],
  ["whitespace", propertySet("White_Space")],
  ["spacechar", propertySet("Z")],
  ["defined", propertySet("Assigned")],
  ["mirrored", propertySet("Bidi_Mirrored")],
  ["word", propertySet("Alphabetic", "M", "Nd", "Pc", "Join_Control")],
]);

const javaWhitespace = union(
  intersection(propertySet("Z"), complement(listedSet("\xa0\u2007\u202f"))),
  listedSet("\t-\r\x1c-\x1f"),
);

export const verticalSpace = listedSet("\n-\r\x85\u2028\u2029");

/** The class of \d, \s, \w, \h or \v. */
export function javaClassEscape(letter: string, unicode: boolean): CharacterSet | undefined {
  switch (letter) {
    case "d":
      return javaProperty("Digit", unicode);
    case "s":
      return javaProperty("Space", unicode);
    case "w":
      return unicode ? unicodeClasses.get("word") : listedSet("a-zA-Z0-9_");
    case "h":
      return listedSet(" \t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000");
    case "v":
      return verticalSpace;
    default:
      return undefined;
  }
}

/** Java ignores the case of these names, and ECMAScript does not. */
function titleCase(name: string): string {
  return name.toLowerCase().replace(/(?<![a-z])[a-z]/g, (initial) => initial.toUpperCase());
}

function unicodeProperty(name: string): CharacterSet | undefined {
  return (
    unicodeClasses.get(name.toLowerCase()) ?? findProperty(name) ?? findProperty(titleCase(name))
  );
}

/** The class of \p{name}, or undefined if Java has none. */
export function javaProperty(name: string, unicode: boolean): CharacterSet | undefined {
  const [, prefix = "", rest = ""] = /^(In|Is|java|\w+=)?(.*)$/s.exec(name)!;
  const script = `Script=${titleCase(rest)}`;
  switch (prefix.toLowerCase()) {
    case "in":
    case "blk=":
    case "block=":
      return blockSet(rest);
    case "sc=":
    case "script=":
      return findProperty(script);
    case "gc=":
    case "general_category=":
      return findProperty(`gc=${rest}`);
    case "is":
      return unicodeProperty(rest) ?? findProperty(script);
    case "java":
      return rest === "Whitespace" ? javaWhitespace : unicodeProperty(rest);
  }
  if (name === "all") return allCharacters;
  const ascii = asciiClasses.get(name);
  if (ascii === undefined) return name.length <= 2 ? unicodeProperty(name) : undefined;
  return (unicode ? unicodeClasses.get(name.toLowerCase()) : undefined) ?? listedSet(ascii);
}
