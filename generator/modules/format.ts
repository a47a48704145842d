/** Prettier's time grows faster than the text. A longer file keeps the printer's own indentation. */
export const maxFormattedLength = 200_000;

/** No configuration is read, so that the output depends on the schema alone. */
export async function formatSource(text: string): Promise<string> {
  if (text.length > maxFormattedLength) return text;
  const { format } = await import("prettier");
  return format(text, { parser: "typescript", printWidth: 100 });
}
