/* Templates break lines, and this indents them. No literal in emitted code holds a line break. */

const maxDepth = 40;
const indents = Array.from({ length: maxDepth + 1 }, (_, depth) => "  ".repeat(depth));

export function indent(text: string): string {
  const lines: string[] = [];
  /** For each open bracket, the depth of its line and whether it has had a `case`. */
  const open: { depth: number; hasCase: boolean }[] = [];
  for (const raw of text.split("\n")) {
    const line = raw.trim();
    if (line === "") continue;
    const closed = "}])".includes(line[0]!) ? open.pop() : undefined;
    const block = open.at(-1);
    const isCase = line.startsWith("case ") || /^default:(?: \{)?$/.test(line);
    if (block && isCase) block.hasCase = true;
    const depth = closed?.depth ?? (block ? block.depth + (block.hasCase && !isCase ? 2 : 1) : 0);
    lines.push(indents[Math.min(depth, maxDepth)] + (line[0] === "*" ? ` ${line}` : line));
    const isComment = line[0] === "*" || line.startsWith("//");
    if (!isComment && "{[(".includes(line.at(-1)!)) open.push({ depth, hasCase: false });
  }
  return lines.join("\n");
}
