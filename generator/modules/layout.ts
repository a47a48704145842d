/* Templates break lines, and this indents them. No literal in emitted code holds a line break. */

const maxDepth = 40;
const indents = Array.from({ length: maxDepth + 1 }, (_, depth) => "  ".repeat(depth));

function isCaseLabel(line: string): boolean {
  return line.startsWith("case ") || line === "default:" || line === "default: {";
}

/** Every line of the output passes through here, so it looks at single characters where it can. */
export function indent(text: string): string {
  const lines = text.split("\n");
  let count = 0;
  /** For each open bracket, the depth of its line and whether it has had a `case`. */
  const open: { depth: number; hasCase: boolean }[] = [];
  for (const raw of lines) {
    const line = raw.trim();
    if (line === "") continue;
    const first = line[0];
    const last = line[line.length - 1];
    const closed = first === "}" || first === "]" || first === ")" ? open.pop() : undefined;
    const block = open.length > 0 ? open[open.length - 1] : undefined;
    const isCase = (first === "c" || first === "d") && isCaseLabel(line);
    if (block && isCase) block.hasCase = true;
    const depth = closed?.depth ?? (block ? block.depth + (block.hasCase && !isCase ? 2 : 1) : 0);
    lines[count++] = indents[Math.min(depth, maxDepth)] + (first === "*" ? ` ${line}` : line);
    const opens = last === "{" || last === "[" || last === "(";
    if (opens && first !== "*" && !line.startsWith("//")) open.push({ depth, hasCase: false });
  }
  lines.length = count;
  return lines.join("\n");
}
