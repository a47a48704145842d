import type { SourceLocation } from "../../generator/diagnostics/diagnostics.js";
import { code, Code, ifUsed, Local, SourceMark, type Operand } from "./code.js";
import { not } from "./conditions.js";

/** Gathers the statements of one function. */
export class Writer {
  #lines: Code[] = [];
  #lastConstant: { local: Local; value: Operand; line: Code | undefined } | undefined;
  /** No path leads here, so what is written is dropped. */
  #isDead = false;
  /** For each statement that leaves a labelled block, whether a path leads to one. */
  readonly #jumps = new Map<Code, boolean>();
  readonly #assigned = new Set<Local>();

  /** The last statement, if it needs no braces after an `if`. */
  #lastSimple: Code | undefined;

  #tail: { lines: Code[]; start: number; end: number; instead: Code } | undefined;

  #push(...pieces: Code[]): void {
    if (!this.#isDead) this.#lines.push(...pieces);
  }

  line(statement: Code): void {
    this.#push((this.#lastSimple = code`${statement}\n`));
    if (this.#isDead) return;
    const [first] = statement.parts;
    if (this.#jumps.has(statement)) this.#jumps.set(statement, true);
    this.#isDead = typeof first === "string" && /^(break|continue|return|throw)\b/.test(first);
  }

  /** Statements that `instead` replaces if they turn out to be the last before `finish`. */
  unlessLast(instead: Code, body: () => void): void {
    const start = this.#lines.length;
    body();
    this.#tail = { lines: this.#lines, start, end: this.#lines.length, instead };
  }

  /** The last statement of a function. */
  finish(statement: Code): void {
    const tail = this.#tail;
    const isReplaced =
      tail?.lines === this.#lines && tail.end === tail.lines.length && tail.end > tail.start;
    if (isReplaced) tail.lines.length = tail.start;
    this.line(isReplaced ? tail.instead : statement);
  }

  /** Says where in the schema the statements that follow come from. */
  locate(location: SourceLocation, name: string): void {
    this.#push(new Code([new SourceMark(location, name)]));
  }

  /** `text` is one line, which ends in no bracket. */
  comment(text: string): void {
    this.#push(new Code([`// ${text}\n`]));
  }

  /** A statement that is printed only if something else names the local. */
  lineIfUsed(local: Local, statement: Code): void {
    this.#push(ifUsed(local, code`${statement}\n`));
  }

  /** The same for a statement that is not even built unless it is printed. */
  lazyLine(local: Local, statement: () => Code): void {
    this.#push(ifUsed(local, () => code`${statement()}\n`));
  }

  /** A constant whose value has no effect, so that it is left out if nothing reads it. */
  constant(hint: string, value: Operand): Local {
    const local = new Local(hint);
    this.lineIfUsed(local, code`const ${local} = ${value};`);
    this.#lastConstant = { local, value, line: this.#lines.at(-1) };
    return local;
  }

  /** Sets a property. A constant on the line before is put in its place, unless more reads it. */
  store(target: Code, value: Operand): void {
    const last = this.#lastConstant;
    const statement = code`${target} = ${value};\n`;
    if (last?.local === value && last.line === this.#lines.at(-1)) {
      this.#push(ifUsed(last.local, statement, code`${target} = ${last.value};\n`));
    } else {
      this.#push(statement);
    }
  }

  /** A constant whose value must be computed even if nothing reads it. */
  result(hint: string, value: Code): Local {
    const local = new Local(hint);
    this.#push(ifUsed(local, code`const ${local} = `), code`${value};\n`);
    return local;
  }

  /** The same for a variable that is already declared. */
  resultInto(local: Local, value: Code): void {
    this.#push(ifUsed(local, code`${local} = `), code`${value};\n`);
  }

  variable(hint: string, value: Operand | undefined, type?: Operand): Local {
    const local = new Local(hint);
    const annotation = type === undefined ? undefined : code`: ${type}`;
    const start = value === undefined ? undefined : code` = ${value}`;
    this.lineIfUsed(local, code`let ${local}${annotation}${start};`);
    return local;
  }

  /** A variable that only `assign` sets, and that is a constant if nothing does. */
  assignable(hint: string, value: Operand): Local {
    const local = new Local(hint);
    const keyword = () => (this.#assigned.has(local) ? code`let` : code`const`);
    this.lazyLine(local, () => code`${keyword()} ${local} = ${value};`);
    return local;
  }

  /** Sets a variable, unless nothing reads it. The value has no effect. */
  assign(local: Local, value: Operand): void {
    if (!this.#isDead) this.#assigned.add(local);
    this.lineIfUsed(local, code`${local} = ${value};`);
  }

  /** The statements that `body` writes, apart from those so far. */
  capture(body: () => void): Code {
    return this.#branch(body).statements;
  }

  /** Statements that were captured. */
  paste(statements: Code): void {
    this.#push(statements);
  }

  #branch(body: () => void): { statements: Code; goesOn: boolean } {
    const [outer, wasDead] = [this.#lines, this.#isDead];
    this.#lines = [];
    body();
    const branch = { statements: new Code(this.#lines), goesOn: !this.#isDead };
    [this.#lines, this.#isDead] = [outer, wasDead];
    return branch;
  }

  block(header: Code, body: () => void, footer?: Code): void {
    this.#push(code`${header} {\n${this.capture(body)}}${footer}\n`);
  }

  /** A loop that runs while the condition holds. `leave` ends it. */
  loop(hint: string, condition: Operand, body: (leave: Code) => void): void {
    const label = new Local(hint);
    const header = condition === true ? code`for (;;)` : code`while (${condition})`;
    this.block(code`${ifUsed(label, code`${label}: `)}${header}`, () =>
      body(code`break ${label};`),
    );
  }

  /** A condition that is a boolean is decided now. */
  if(condition: Operand, then: () => void, otherwise?: () => void): void {
    if (typeof condition === "boolean") return condition ? then() : otherwise?.();
    const branches = [this.#branch(then), this.#branch(otherwise ?? (() => {}))] as const;
    const [{ statements: first }, { statements: second }] = branches;
    const hasSecond = second.parts.length > 0;
    const governed = ({ parts }: Code) =>
      parts.length === 1 && parts[0] === this.#lastSimple
        ? this.#lastSimple!
        : code`{\n${new Code(parts)}}\n`;
    if (first.parts.length === 0) {
      if (hasSecond) this.#push(code`if (${not(condition)}) ${governed(second)}`);
    } else if (!hasSecond) this.#push(code`if (${condition}) ${governed(first)}`);
    else this.#push(code`if (${condition}) {\n${first}} else {\n${second}}\n`);
    this.#isDead ||= !branches.some(({ goesOn }) => goesOn);
  }

  /** Statements that can be left early. If nothing leaves them, they get no block. */
  labelled(hint: string, body: (leave: Code) => void): void {
    const label = new Local(hint);
    const leave = code`break ${label};`;
    this.#jumps.set(leave, false);
    const { statements, goesOn } = this.#branch(() => body(leave));
    const kept = withoutLast(statements, leave);
    if (this.#jumps.get(leave)) {
      this.#push(ifUsed(label, code`${label}: {\n`), kept, ifUsed(label, code`}\n`));
    } else {
      // One by one, so that an enclosing block can see which is the last.
      for (const part of kept.parts) this.#push(part as Code);
    }
    this.#isDead ||= !goesOn && !this.#jumps.get(leave);
  }
}

/** Leaving a block as its last statement is needless. */
function withoutLast({ parts }: Code, leave: Code): Code {
  const last = parts.at(-1);
  return new Code(last instanceof Code && last.parts.includes(leave) ? parts.slice(0, -1) : parts);
}
