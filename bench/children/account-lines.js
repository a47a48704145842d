import { openSync, readSync, writeSync } from "node:fs";
import { ibm037Charset } from "../../dist/runtime-min/charsets/ebcdic.js";
import { recordBytes, writeLines } from "../peers/accounts-lines.js";

/* The straight-line code as a whole program, from the first file that is named to the second. */

const [input, output] = [openSync(process.argv[2], "r"), openSync(process.argv[3], "w")];
const codes = Uint8Array.from(ibm037Charset.byteTable);
const chunk = new Uint8Array(recordBytes * 12_000);
for (let length; (length = readSync(input, chunk)) > 0;) {
  writeLines(codes, chunk.subarray(0, length), (bytes) => writeSync(output, bytes));
}
