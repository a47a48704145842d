import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { accounts } from "./data/accounts.js";
import { claims } from "./data/cobol.js";
import { interchange } from "./data/edifact.js";
import { admissions } from "./data/hl7.js";
import { cardMessages } from "./data/iso-8583.js";
import { messageHeaders } from "./data/mil-std-2045.js";
import { payments } from "./data/nacha.js";
import { orderMessages, orderPackets } from "./data/orders.js";
import { packets } from "./data/packets.js";
import { readings } from "./data/readings.js";
import { samples } from "./data/samples.js";
import { plainTable, quotedTable } from "./data/tables.js";
import { corpusFolder, inProject, scratchPath } from "./places.js";
import { Skip } from "./rows.js";

/*
 * A format has a `title`, a maker of `data`, and a `source` that gives the options of `generate`.
 * Where passes over all the data would take Daffodil minutes, it gets `daffodilMegabytes` of it.
 */

function inCorpus(path) {
  const found = join(corpusFolder, path);
  if (!existsSync(found)) throw new Skip(`there is no ${found}; see DFDLC_CORPUS in the docs`);
  return found;
}

/**
 * Two schemas were published for IBM's processor, and Daffodil refuses them. Both processors get a
 * copy with the least change that it accepts.
 */
function mended(folder, replacements) {
  const schemas = readdirSync(inCorpus(folder), { recursive: true });
  for (const file of schemas.filter((name) => name.endsWith(".xsd"))) {
    const text = Object.entries(replacements).reduce(
      (result, [before, after]) => result.replaceAll(before, after),
      readFileSync(inCorpus(join(folder, file)), "latin1"),
    );
    mkdirSync(dirname(scratchPath(folder, file)), { recursive: true });
    writeFileSync(scratchPath(folder, file), text, "latin1");
  }
  return scratchPath(folder);
}

function edifactSchema() {
  const folder = mended("EDIFACT", {
    'name="Data" type="xsd:hexBinary"': '$& dfdl:encoding="ISO-8859-1" dfdl:lengthUnits="bytes"',
    'textStandardBase="10"': '$& textStandardGroupingSeparator=","',
    // Daffodil applies these even where the segment's initiator is not found.
    '<dfdl:discriminator test="{fn:true()}"/>': "",
    // Daffodil cannot unparse what follows a choice whose branch is a required array.
    '<xsd:element ref="D03B:Message" maxOccurs="unbounded"/>':
      '<xsd:sequence><xsd:element ref="D03B:Message" minOccurs="0" maxOccurs="unbounded"/></xsd:sequence>',
  });
  return join(folder, "EDIFACT-SupplyChain-D03B/EDIFACT-SupplyChain-Messages-D.03B.xsd");
}

function iso8583Schema() {
  const folder = mended("ISO8583", { "/SecondaryBitmap/": "/SecondaryBitmap[1]/" });
  return join(folder, "1987/ISO8583_1987.xsd");
}

const militaryTests = "mil-std-2045/src/test/resources";

export const publicFormats = {
  pcap: {
    title: "PCAP",
    isBinary: true,
    data: packets,
    source: () => ({
      schema: inCorpus("PCAP/src/main/resources/com/tresys/pcap/xsd/pcap.dfdl.xsd"),
      paths: ["PCAP/src/main/resources", "ethernetIP/src/main/resources"].map(inCorpus),
      root: "PCAP",
      records: "Packet",
    }),
  },
  "mil-std-2045": {
    title: "mil-std-2045",
    isBinary: true,
    data: messageHeaders,
    daffodilMegabytes: 0.2,
    source: () => ({
      schema: inCorpus(
        `${militaryTests}/com/owlcyberdefense/mil-std-2045/xsd/milstd2045_hdr_test.dfdl.xsd`,
      ),
      paths: ["mil-std-2045/src/main/resources", militaryTests].map(inCorpus),
      root: "milstd2045_messages",
      records: "message",
    }),
  },
  "plain-csv": {
    title: "CSV",
    data: plainTable,
    source: () => ({ schema: inCorpus("CSV/src/csv.dfdl.xsd"), root: "file", records: "record" }),
  },
  nacha: {
    title: "NACHA",
    data: payments,
    source: () => ({
      schema: inCorpus("NACHA/2013/nacha_file.xsd"),
      tunables: { unqualifiedPathStepPolicy: "defaultNamespace" },
      root: "ACHFile",
      records: "Batch",
    }),
  },
  edifact: {
    title: "EDIFACT",
    data: interchange,
    daffodilMegabytes: 0.05,
    source: () => ({ schema: edifactSchema(), root: "Interchange", records: "Message" }),
  },
  "iso-8583": {
    title: "ISO 8583",
    isBinary: true,
    data: cardMessages,
    daffodilMegabytes: 0.4,
    source: () => ({ schema: iso8583Schema(), root: "ISO8583_1987" }),
  },
  cobol: {
    title: "COBOL",
    isBinary: true,
    data: claims,
    // Its records hold many strings, which a cursor must make and `columns` need not.
    targetsColumns: true,
    // Daffodil writes a sign on unsigned zoned numbers, and dfdlc must give the same bytes.
    ownTunables: { daffodilCompatibility: true },
    source: () => ({
      schema: inCorpus("Cobol/src/cobol1.dfdl.xsd"),
      root: "RECORDS",
      records: "RECORD",
    }),
  },
};

const ownFormat = (title, data, schema, records) => ({
  title,
  data,
  source: () => ({ schema: inProject(schema), records }),
});

const orderFeed = (title, data, options) => ({
  title,
  data,
  source: () => ({
    schema: inProject("bench/schemas/orders.dfdl.xsd"),
    int64: "number",
    ...options,
  }),
});

export const formats = {
  capture: ownFormat("Capture example", packets, "examples/capture/capture.dfdl.xsd", "packet"),
  csv: ownFormat("CSV example", quotedTable, "examples/csv/csv.dfdl.xsd", "row"),
  hl7: ownFormat("HL7 example", admissions, "examples/hl7/hl7.dfdl.xsd"),
  readings: ownFormat("Backtracking", readings, "bench/schemas/readings.dfdl.xsd", "reading"),
  accounts: ownFormat("EBCDIC accounts", accounts, "bench/schemas/accounts.dfdl.xsd", "account"),
  samples: ownFormat("30 numbers", samples, "bench/schemas/samples.dfdl.xsd"),
  orders: orderFeed("Order feed, a message in each datagram", orderMessages, { root: "message" }),
  "order-packets": orderFeed("Order feed, 20 messages in each datagram", orderPackets, {
    root: "packet",
    records: "entry",
  }),
  ...publicFormats,
};
