/** Prettier's time grows faster than the text. Longer files keep the printer's own indentation. */
const maxFormattedLength = 250_000;

const isTooLong = (text: unknown) => typeof text === "string" && text.length > maxFormattedLength;

async function formatSource(text: string): Promise<string> {
  // Babel's parser is quicker than TypeScript's to load and to run, and gives the same layout.
  const [{ format }, babel, estree] = await Promise.all([
    import("prettier/standalone"),
    import("prettier/plugins/babel"),
    import("prettier/plugins/estree"),
  ]);
  return format(text, { parser: "babel-ts", plugins: [babel, estree], printWidth: 100 });
}

/**
 * Formats all the files of a module, or none if one is too long. Those that are ready go first. No
 * configuration is read, so that the output depends on the schema alone.
 */
export async function formatSources(
  sources: readonly (string | Promise<string>)[],
): Promise<readonly string[]> {
  if (sources.some(isTooLong)) return Promise.all(sources);
  const formatted = await Promise.all(
    sources.map(async (source) => {
      const text = await source;
      return isTooLong(text) ? undefined : formatSource(text);
    }),
  );
  return formatted.every((text) => text !== undefined) ? formatted : Promise.all(sources);
}
