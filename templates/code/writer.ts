import type { SourceLocation } from "../../generator/diagnostics/diagnostics.js";
import { Code, code, ifUsed, joined, Local, SourceMark, type Operand } from "./code.js";

/** Gathers the statements of one function. */
export class Writer {
  #lines: Code[] = [];
  #lastConstant: { local: Local; value: Operand; line: Code | undefined } | undefined;
  /** No path leads here, so what is written is dropped. */
  #isDead = false;
  /** For each statement that leaves a labelled block, whether a path leads to one. */
  readonly #jumps = new Map<Code, boolean>();
  readonly #assigned = new Set<Local>();

  #push(...pieces: Code[]): void {
    if (!this.#isDead) this.#lines.push(...pieces);
  }

  line(statement: Code): void {
    this.#push(code`${statement}\n`);
    if (this.#isDead) return;
    const [first] = statement.parts;
    if (this.#jumps.has(statement)) this.#jumps.set(statement, true);
    this.#isDead = typeof first === "string" && /^(break|continue|return|throw)\b/.test(first);
  }

  /** Says where in the schema the statements that follow come from. */
  locate(location: SourceLocation): void {
    this.#push(new Code([new SourceMark(location)]));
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

  #branch(body: () => void): { statements: Code; goesOn: boolean } {
    const [outer, wasDead] = [this.#lines, this.#isDead];
    this.#lines = [];
    body();
    const branch = { statements: new Code(this.#lines), goesOn: !this.#isDead };
    [this.#lines, this.#isDead] = [outer, wasDead];
    return branch;
  }

  block(header: Code, body: () => void, footer?: Code): void {
    this.line(code`${header} {\n${this.capture(body)}}${footer}`);
  }

  /** A condition that is a boolean is decided now. */
  if(condition: Operand, then: () => void, otherwise?: () => void): void {
    if (typeof condition === "boolean") return condition ? then() : otherwise?.();
    const branches = [this.#branch(then), this.#branch(otherwise ?? (() => {}))] as const;
    const [{ statements: first }, { statements: second }] = branches;
    const hasSecond = second.parts.length > 0;
    if (first.parts.length > 0) {
      this.line(
        code`if (${condition}) {\n${first}}${hasSecond ? code` else {\n${second}}` : undefined}`,
      );
    } else if (hasSecond) this.line(code`if (${not(condition)}) {\n${second}}`);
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

const disjunctions = new WeakSet<object>();

/** Joins conditions, of which those that are booleans are decided now. */
export function all(...conditions: Operand[]): Operand {
  if (conditions.includes(false)) return false;
  const open = [...new Set(conditions)].filter((each) => each !== true);
  if (open.length <= 1) return open[0] ?? true;
  return joined(
    open.map((each) => (disjunctions.has(each as object) ? code`(${each})` : each)),
    " && ",
  );
}

export function any(...conditions: Operand[]): Operand {
  if (conditions.includes(true)) return true;
  const open = conditions.filter((each) => each !== false);
  if (open.length <= 1) return open[0] ?? false;
  const disjunction = joined(open, " || ");
  disjunctions.add(disjunction);
  return disjunction;
}

export function plus(left: Operand, right: Operand): Operand {
  if (typeof left === "number" && typeof right === "number") return left + right;
  if (typeof right === "number" && right < 0) return code`${left} - ${-right}`;
  return right === 0 ? left : left === 0 ? right : code`${left} + ${right}`;
}

/** `count` is a name or a number. */
export function times(count: Operand, factor: number): Operand {
  if (typeof count === "number") return count * factor;
  return factor === 1 ? count : code`${count} * ${factor}`;
}

export function not(condition: Operand): Operand {
  if (typeof condition === "boolean") return !condition;
  const parts = condition instanceof Code ? condition.parts : [];
  const [left, operator] = parts;
  // A comparison of two names, or of a name and a literal, has a plain opposite.
  const isPlain = parts.length === 2 || (parts.length === 3 && parts[2] instanceof Local);
  if (
    isPlain &&
    left instanceof Local &&
    typeof operator === "string" &&
    /^ === \w*$/.test(operator)
  ) {
    return new Code(parts.with(1, operator.replace("===", "!==")));
  }
  return condition instanceof Local ? code`!${condition}` : code`!(${condition})`;
}
