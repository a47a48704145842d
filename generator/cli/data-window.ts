const bytesPerRow = 16;

/** The data, or a file that stands for it. */
export interface DataWindow {
  readonly length: number;
  subarray(start: number, end: number): Uint8Array;
}

/** The rows of a hex dump around an offset, with a mark under that byte. */
export function dataFrame(data: DataWindow, byteOffset: number): string[] {
  const markedRow = byteOffset - (byteOffset % bytesPerRow);
  return [markedRow - bytesPerRow, markedRow, markedRow + bytesPerRow].flatMap((start) => {
    if (start < 0 || (start >= data.length && start !== markedRow)) return [];
    const bytes = Buffer.from(data.subarray(start, start + bytesPerRow));
    const hex = bytes.toString("hex").replace(/../g, "$& ");
    const text = bytes.toString("latin1").replace(/[^ -~]/g, ".");
    const label = `  ${String(start).padStart(8)} | `;
    const row = `${label}${hex.padEnd(bytesPerRow * 3)}| ${text}`;
    if (start !== markedRow) return [row];
    const mark = byteOffset < data.length ? "^^" : "^^ end of data";
    return [row, " ".repeat(label.length + (byteOffset - start) * 3) + mark];
  });
}
