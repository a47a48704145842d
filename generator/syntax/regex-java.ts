import { Fault } from "../../runtime-min/core/errors.js";
import {
  lineBreak,
  lineEnd,
  lineStart,
  lineTerminators,
  wordBoundary,
} from "./regex-java-anchors.js";
import { beforeNoExtender, graphemeCluster } from "./regex-grapheme.js";
import { javaClassEscape, javaProperty } from "./regex-java-classes.js";
import { RegexReader } from "./regex-reader.js";
import {
  complement,
  intersection,
  maxCodePoint,
  rangeSet,
  union,
  withOtherCases,
  type CharacterSet,
} from "./regex-sets.js";
import {
  anyCharacter,
  look,
  nothing,
  oneOf,
  repeat,
  textEnd,
  textStart,
  type RegexNode,
} from "./regex-tree.js";

export interface JavaRegex {
  readonly tree: RegexNode;
  readonly usesWordClass: boolean;
  /** Whether it names a flag that Java has and ICU lacks. */
  readonly usesJavaFlag: boolean;
  /** For ECMAScript, where a back-reference can ignore case only if all of the pattern does. */
  readonly flags: "i" | "";
  /** The parts that ECMAScript has only something like, each with the difference. */
  readonly inexact: Set<string>;
}

const controlEscapes: Readonly<Record<string, number>> = { a: 7, t: 9, n: 10, f: 12, r: 13, e: 27 };

/** Replaces each \Q...\E by escapes of its characters. */
function withoutQuoting(pattern: string): string {
  const escaped = (character: string) => `\\x{${character.codePointAt(0)!.toString(16)}}`;
  return pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (whole, quoted: string | undefined) =>
    quoted === undefined ? whole : [...quoted].map(escaped).join(""),
  );
}

/** The dialect of java.util.regex.Pattern, less what section 19 forbids for being ICU's alone. */
class JavaReader extends RegexReader {
  usesWordClass = false;
  usesJavaFlag = false;
  foldsReference = false;
  heedsCase = false;
  readonly inexact = new Set<string>();
  #flags: string;
  #groupCount = 0;
  readonly #groupsByName = new Map<string, number>();

  constructor(pattern: string, flags: string) {
    super(withoutQuoting(pattern), pattern);
    this.#flags = flags;
  }

  #has(flag: string): boolean {
    return this.#flags.includes(flag);
  }

  protected skipIgnored(): void {
    if (this.#has("x")) this.match(/(?:[ \t-\r]|#[^\n\r\x85\u2028\u2029]*)*/y);
  }

  protected piece(): RegexNode {
    // Java lets a count follow nothing, as in "a{2}{3}", and then it repeats nothing.
    const atom = this.peek() === "{" ? nothing : this.#atom();
    const count = atom && this.quantifier();
    if (!count) return atom ?? nothing;
    if (this.accept("+")) return { kind: "atomic", body: repeat(atom, ...count) };
    return repeat(atom, ...count, this.accept("?"));
  }

  /** Undefined for a change of flags. */
  #atom(): RegexNode | undefined {
    const character = this.next();
    this.heedsCase ||= !this.#has("i") && !"(.^$".includes(character);
    switch (character) {
      case "(":
        return this.#group();
      case "[":
        return oneOf(this.#class());
      case ".":
        return this.#has("s") ? anyCharacter : oneOf(complement(lineTerminators(this.#has("d"))));
      case "^":
        return this.#has("m") ? lineStart(this.#has("d")) : textStart;
      case "$":
        return lineEnd(this.#has("d"), this.#has("m"));
      case "?":
      case "*":
      case "+":
        return this.fail(`"${character}" has nothing to repeat`);
      case "\\":
        return this.#escapedAtom();
      default:
        return oneOf(this.#range(character.codePointAt(0)!));
    }
  }

  #group(): RegexNode | undefined {
    const outerFlags = this.#flags;
    const node = this.accept("?") ? this.#specialGroup() : this.#capturingGroup();
    if (node) this.#flags = outerFlags;
    return node;
  }

  #capturingGroup(): RegexNode {
    return { kind: "group", id: ++this.#groupCount, body: this.groupBody() };
  }

  #specialGroup(): RegexNode | undefined {
    const operator = (["=", "!", "<=", "<!"] as const).find((each) => this.accept(each));
    if (operator) {
      const body = this.groupBody();
      return look(operator, operator.startsWith("<") ? this.#lookedBehind(body) : body);
    }
    if (this.accept(">")) return { kind: "atomic", body: this.groupBody() };
    if (this.peek() === "<") {
      const name = this.#groupName();
      if (this.#groupsByName.has(name)) this.fail(`two groups are named ${name}`);
      this.#groupsByName.set(name, this.#groupCount + 1);
      return this.#capturingGroup();
    }
    const [, on = "", off = "", end] =
      this.match(/([cidmsuxU]*)(?:-([cidmsuxU]*))?([:)])/y) ??
      this.fail('"(?" starts no group or flag that DFDL allows');
    if (on.includes("c")) this.inexact.add("the flag c, which is ignored here");
    this.usesJavaFlag ||= /[duU]/.test(on + off);
    this.#flags = [...(this.#flags + on)].filter((flag) => !off.includes(flag)).join("");
    return end === ":" ? this.groupBody() : undefined;
  }

  /** ECMAScript matches a look-behind backwards, where an atomic group cannot be spelt. */
  #lookedBehind(node: RegexNode): RegexNode {
    if (node.kind === "reference") this.fail("a look-behind cannot hold a back-reference");
    if (node.kind === "atomic") {
      this.inexact.add("an atomic group in a look-behind, which may backtrack here");
      return this.#lookedBehind(node.body);
    }
    if ("items" in node)
      return { ...node, items: node.items.map((item) => this.#lookedBehind(item)) };
    return "body" in node && node.body !== anyCharacter
      ? { ...node, body: this.#lookedBehind(node.body) }
      : node;
  }

  #groupName(): string {
    return this.match(/<([a-z][a-z\d]*)>/iy)?.[1] ?? this.fail("a group's name is malformed");
  }

  #escapedAtom(): RegexNode {
    const letter = this.match(/[AGzZbBRXNk1-9]/y)?.[0];
    switch (letter) {
      case undefined: {
        const item = this.#escape();
        return oneOf(typeof item === "number" ? this.#range(item) : item);
      }
      case "A":
      case "G":
        return textStart;
      case "z":
        return textEnd;
      case "Z":
        return lineEnd(this.#has("d"), false);
      case "b":
      case "B":
        if (letter === "b" && this.accept("{g}")) {
          this.inexact.add("\\b{g}, which here holds before all but a combining character");
          return beforeNoExtender;
        }
        return wordBoundary(letter === "B");
      case "X":
        return graphemeCluster;
      case "N":
        throw new Fault("a character that is given by its name, with \\N", "unsupported");
      case "R":
        return lineBreak;
      case "k":
        return this.#reference(
          this.#groupsByName.get(this.#groupName()) ?? this.fail("no earlier group has that name"),
        );
      default:
        return this.#reference(this.referenceNumber(letter, this.#groupCount));
    }
  }

  #reference(id: number): RegexNode {
    this.foldsReference ||= this.#has("i");
    return { kind: "reference", id };
  }

  /** What follows a backslash, of the escapes that a class may hold too. */
  #escape(): number | CharacterSet {
    const letter = this.next();
    if (!/[a-z\d]/i.test(letter)) return letter.codePointAt(0)!;
    const lower = letter.toLowerCase();
    const set = lower === "p" ? this.#property() : javaClassEscape(lower, this.#has("U"));
    this.usesWordClass ||= letter === "w";
    if (set) return letter === lower ? set : complement(set);
    switch (letter) {
      case "0":
        return this.#number(/([0-3]?[0-7]{1,2})/y, 8);
      case "x":
        return this.#number(/([\da-f]{2})|\{([\da-f]+)\}/iy, 16);
      case "u": {
        const unit = this.#number(/([\da-f]{4})/iy, 16);
        const low = unit >> 10 === 0x36 && this.match(/\\u([dD][c-fC-F][\da-fA-F]{2})/y)?.[1];
        return low ? String.fromCharCode(unit, parseInt(low, 16)).codePointAt(0)! : unit;
      }
      case "c":
        return this.next().codePointAt(0)! ^ 0x40;
      default:
        return controlEscapes[letter] ?? this.fail(`DFDL has no escape \\${letter} here`);
    }
  }

  #number(digits: RegExp, radix: number): number {
    const found = this.match(digits);
    const value = parseInt(found?.[1] ?? found?.[2] ?? "", radix);
    return value <= maxCodePoint ? value : this.fail("a character's code is malformed");
  }

  #property(): CharacterSet {
    const name = this.match(/\{([^}]*)\}/y)?.[1] ?? this.next();
    const set = javaProperty(name, this.#has("U")) ?? this.fail(`"${name}" is no character class`);
    const isOfOneCase = /(L[ult]|(lower|upper|title)(case)?)$/i.test(name);
    if (!isOfOneCase || !this.#has("i")) return set;
    return set.kind === "ranges" ? withOtherCases(set, false) : javaProperty("LC", true)!;
  }

  #class(): CharacterSet {
    const negated = this.match(/\^/y) !== undefined;
    const operands: CharacterSet[][] = [this.accept("]") ? [this.#rangeFrom(0x5d)] : []];
    while (!this.accept("]")) {
      if (this.peek() === "") this.fail("a class is not closed");
      if (this.accept("&&")) operands.push([]);
      else operands.at(-1)!.push(this.#classMember());
    }
    const sets = operands.filter(({ length }) => length > 0).map((members) => union(...members));
    if (sets.length === 0) this.fail("a class is empty");
    const set = sets.reduce(intersection);
    return negated ? complement(set) : set;
  }

  #classMember(): CharacterSet {
    if (this.accept("[")) return this.nested(() => this.#class());
    const first = this.#classCharacter();
    return typeof first === "number" ? this.#rangeFrom(first) : first;
  }

  #classCharacter(): number | CharacterSet {
    return this.accept("\\") ? this.#escape() : this.next().codePointAt(0)!;
  }

  #rangeFrom(first: number): CharacterSet {
    this.skipIgnored();
    const last = this.match(/-(?![[\]])/y) ? this.#classCharacter() : first;
    if (typeof last !== "number" || last < first) this.fail("a range is malformed");
    return this.#range(first, last);
  }

  #range(first: number, last = first): CharacterSet {
    const set = rangeSet([first, last]);
    return this.#has("i") ? withOtherCases(set, this.#has("u") || this.#has("U")) : set;
  }
}

/** @param flags The inline flags that are on at the start. */
export function readJavaRegex(pattern: string, flags: string): JavaRegex {
  const reader = new JavaReader(pattern, flags);
  const tree = reader.read();
  const { usesWordClass, usesJavaFlag, foldsReference, heedsCase, inexact } = reader;
  if (foldsReference && heedsCase) {
    inexact.add("a back-reference that ignores case, which it does here only if all else does");
  }
  return {
    tree,
    usesWordClass,
    usesJavaFlag,
    inexact,
    flags: foldsReference && !heedsCase ? "i" : "",
  };
}
