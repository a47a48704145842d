import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { compileFunction } from "node:vm";
import YAML from "yaml";

const require = createRequire(import.meta.url);

/** Compiles capture.ksy, and returns a function that parses bytes with the result. */
export async function compileKaitai() {
  const { KaitaiStream } = require("kaitai-struct");
  const description = YAML.parse(readFileSync(new URL("capture.ksy", import.meta.url), "utf8"));
  const files = await require("kaitai-struct-compiler").compile(
    "javascript",
    description,
    null,
    false,
  );
  const exports = {};
  compileFunction(files["Capture.js"], ["exports", "require"])(exports, require);
  return (bytes) => new exports.Capture(new KaitaiStream(bytes.buffer, bytes.byteOffset));
}
