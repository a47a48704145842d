import { createRequire } from "node:module";
import { Command, CommanderError, Option } from "commander";
import { defaultMaxSteps } from "../explain/steps.js";
import { exitCodes, exitCodesHelp } from "./exit-codes.js";
import {
  addCommonFlags,
  addConversionFlags,
  addSchemaFlags,
  type ConversionFlags,
  type ExplainFlags,
  type GenerateFlags,
  parseCount,
  parseOffset,
  type TestFlags,
} from "./flags.js";
import { escapeControls, reportError } from "./report.js";

/* Each command is imported when it runs, so that --help does not wait for the compiler to load. */

const { version } = createRequire(import.meta.url)("dfdlc/package.json") as { version: string };

const program = new Command("dfdlc")
  .description("Compiles DFDL schemas to standalone, typed TypeScript parsers and unparsers.")
  .version(version, "--version")
  .enablePositionalOptions()
  .exitOverride()
  .configureOutput({ outputError: (text, write) => write(escapeControls(text)) })
  .showHelpAfterError("Add --help to see the usage.")
  .addHelpText("after", `\n${exitCodesHelp}`);

function addCommand(name: string, description: string, ...examples: string[]): Command {
  const lines = examples.map((example) => `  dfdlc ${name} ${example}`);
  return program
    .command(name)
    .description(description)
    .addHelpText("after", `\nExamples:\n${lines.join("\n")}`);
}

const generate = addCommand(
  "generate",
  "write a TypeScript module that parses and unparses a format",
  "-s csv.dfdl.xsd -o src/csv",
  "-s pcap.dfdl.xsd -o src/pcap --records packet --bundle",
  "--project dfdlc.config.ts --check",
);
addSchemaFlags(generate, false)
  .option("-o, --output <dir>", "the folder to write to")
  .addOption(
    new Option(
      "--project <file>",
      "a list of schemas (default without -s: dfdlc.config.ts)",
    ).conflicts("schema"),
  )
  .option("--records <path>", "the repeating element that cursor and stream yield, such as a/b")
  .option("--bundle", "write one index.js and its index.d.ts instead")
  .option("--source-map", "write source maps, so that a debugger shows the schema")
  .option("--partial", "let safeParse return the part that did parse")
  .option("--portable", "warn of each feature that Daffodil would refuse or ignore")
  .option("--check", "write nothing, and fail if the folder is out of date")
  .addOption(new Option("--watch", "generate again whenever a schema changes").conflicts("check"));
addCommonFlags(generate).action(async (flags: GenerateFlags) => {
  process.exitCode = await (await import("./generate.js")).runGenerate(flags);
});

const parse = addCommand(
  "parse",
  "turn data into an infoset",
  "-s csv.dfdl.xsd data.csv",
  "-s csv.dfdl.xsd -I json -Dheader=absent -o data.json data.csv",
  "-s pcap.dfdl.xsd --records packet -I jsonl huge.pcap",
);
addConversionFlags(parse, ["xml", "json", "jsonl", "null"]).action(
  async (file: string, flags: ConversionFlags) => {
    process.exitCode = await (await import("./parse.js")).runParse(file, flags);
  },
);

const unparse = addCommand("unparse", "turn an infoset into data", "-s csv.dfdl.xsd data.xml");
addConversionFlags(unparse, ["xml", "json", "jsonl"]).action(
  async (file: string, flags: ConversionFlags) => {
    process.exitCode = await (await import("./unparse.js")).runUnparse(file, flags);
  },
);

const explain = addCommand(
  "explain",
  "show each field of the data, what was tried, and why it failed",
  "-s csv.dfdl.xsd data.csv",
  "-s pcap.dfdl.xsd --html -o capture.html capture.pcap",
  "-s pcap.dfdl.xsd --from 0x40000 --max-steps 200 huge.pcap",
);
addSchemaFlags(explain)
  .argument("[file]", "the data, or - for standard input", "-")
  .option("--html", "write one page that links the bytes, the infoset and the schema")
  .option("-o, --output <file>", "the output, or - for standard output", "-")
  .option("--from <byte>", "shorten the arrays before this offset", parseOffset, 0)
  .option(
    "--max-steps <count>",
    "shorten the arrays after so many steps",
    parseCount,
    defaultMaxSteps,
  );
addCommonFlags(explain).action(async (file: string, flags: ExplainFlags) => {
  process.exitCode = await (await import("./explain.js")).runExplain(file, flags);
});

const test = addCommand("test", "run the cases of TDML files", "*.tdml", "csv.tdml quotedFields")
  .usage("[options] <file.tdml...> [case...]")
  .argument("<operands...>", "TDML files, and the names of the cases to run (default: all)")
  .option("--json", 'print a line {"file","name","ok","message"} for each case')
  .option("-l, --list", "list the cases instead of running them")
  .option("--via-cursor", "parse through a cursor")
  .option("--chunk <bytes|random>", "parse through a cursor that is fed in chunks", (text) =>
    text === "random" ? text : parseCount(text),
  )
  .option("--strict-namespaces", "fail an expected infoset that leaves out or adds a namespace")
  .option("--timeout <seconds>", "fail a case that takes longer", parseCount, 60)
  .option("-j, --jobs <count>", "how many files to run at once (default: one a core)", parseCount);
addCommonFlags(test).action(async (operands: string[], flags: TestFlags) => {
  process.exitCode = await (await import("./test.js")).runTest(operands, flags);
});

for (const stream of [process.stdout, process.stderr]) {
  // A reader such as `head` closes the pipe once it has seen enough.
  stream.on("error", (error: NodeJS.ErrnoException) => {
    process.exit(error.code === "EPIPE" ? process.exitCode : reportError(error));
  });
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode && exitCodes.usage;
  else process.exitCode = reportError(error);
}
