import { publicFormats } from "./formats.js";

/** Each group loads only its own code, since the peers of the others would fill its heap. */
const group =
  (file, name, ...args) =>
  async () =>
    (await import(`./groups/${file}.js`))[name](...args);

const each = (prefix, names, make) =>
  Object.fromEntries(names.map((name) => [`${prefix}/${name}`, make(name)]));

/** The smaller size, in megabytes. */
const scalingSizes = { capture: 1, edifact: 0.1 };

/** Functions that measure and return rows, in the order of the table. */
export const groups = {
  "accounts/lines": group("lines", "accountLines"),
  "accounts/command": group("lines", "accountCommand"),
  ...each("threads", ["accounts", "capture"], (name) => group("threads", "twoThreads", name)),
  "accounts/columns": group("tables", "accountColumns"),
  "accounts/parquet": group("tables", "accountParquet"),
  ...each("json", Object.keys(publicFormats), (name) =>
    group("against-daffodil", "textAgainstDaffodil", name, "json"),
  ),
  ...each("xml", Object.keys(publicFormats), (name) =>
    group("against-daffodil", "textAgainstDaffodil", name, "xml"),
  ),
  ...each("daffodil", Object.keys(publicFormats), (name) =>
    group("against-daffodil", "againstDaffodil", name),
  ),
  ...each("from-json", ["cobol", "nacha"], (name) => group("from-json", "fromJson", name)),
  "peers/capture-small": group("capture", "capture", "100 KB"),
  "peers/capture-large": group("capture", "capture", "4 MB"),
  ...each("peers", ["csv", "hl7"], (name) => group(name, name)),
  ...each("datagrams", ["orders", "order-packets"], (name) => group("cursors", "datagrams", name)),
  "flat-records": group("cursors", "flatRecords"),
  ...each("allocation", ["capture", "readings"], (name) => group("allocation", "allocation", name)),
  ...each("scaling", Object.keys(scalingSizes), (name) =>
    group("scaling", "scaling", name, scalingSizes[name]),
  ),
  "generation/edifact": group("generation", "generatingEdifact"),
  "generation/doubling": group("generation", "generatingDoubling"),
  "generation/many-messages": group("generation", "generatingManyMessages"),
  editing: group("editing", "editing"),
  "start-up": group("start-up", "startUp", "mil-std-2045"),
  optimisation: group("optimisation", "optimisation"),
};
