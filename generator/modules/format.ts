/** Prettier's time grows faster than the text. Longer files keep the printer's own indentation. */
const maxFormattedLength = 250_000;

/**
 * Formats all the files of a module, or none if one is too long. No configuration is read, so that
 * the output depends on the schema alone.
 */
export async function formatSources(texts: readonly string[]): Promise<readonly string[]> {
  if (texts.some(({ length }) => length > maxFormattedLength)) return texts;
  const { format } = await import("prettier");
  return Promise.all(texts.map((text) => format(text, { parser: "typescript", printWidth: 100 })));
}
