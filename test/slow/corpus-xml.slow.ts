import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { SchemaError } from "../../generator/diagnostics/diagnostics.js";
import { compareReaders, textOfFile, xmlFilesIn } from "../xml/comparison.js";

const corpus =
  process.env.DFDLC_CORPUS ?? fileURLToPath(new URL("../../../shared/corpus", import.meta.url));

test("the XML files of the public corpus are read as saxes reads them", () => {
  const counts = { read: 0, refused: 0, undecodable: 0 };
  for (const file of xmlFilesIn(corpus)) {
    try {
      counts[compareReaders(textOfFile(file), file)]++;
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error;
      counts.undecodable++;
    }
  }
  console.log(counts);
  expect(counts.read).toBeGreaterThan(0);
});
