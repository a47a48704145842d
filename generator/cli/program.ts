import { createRequire } from "node:module";
import { Command, CommanderError, Option } from "commander";
import { featureNames } from "../../templates/api/features.js";
import { defaultMaxSteps } from "../explain/steps.js";
import {
  addScaleFlags,
  addSplitFlags,
  type ParseFlags,
  type SplitFlags,
} from "./convert/parse-flags.js";
import { addImportFlags } from "./copybook-flags.js";
import { daffodilCodesFlag, daffodilExitCode } from "./daffodil-exit-codes.js";
import { addDaffodilSpellings, spreadSettings } from "./daffodil-spellings.js";
import { exitCodes, exitCodesHelp } from "./exit-codes.js";
import {
  addCommonFlags,
  addConversionFlags,
  addFeatures,
  addLimitFlag,
  addRejectFlags,
  addSchemaFlags,
  append,
  badValuesOption,
  parseCount,
  parseOffset,
  parsePort,
  type CommonFlags,
  type ConversionFlags,
  type ExplainFlags,
  type GenerateFlags,
  type TestFlags,
} from "./flags.js";
import type { ImportFlags } from "./import-copybook.js";
import type { InitFlags } from "./init/init.js";
import { refuseToReplace } from "./overwriting.js";
import { addPerformanceFlags, type PerformanceFlags } from "./performance/flags.js";
import type { PlaygroundFlags } from "./playground.js";
import { escapeControls } from "../diagnostics/escape-controls.js";
import { lastDataError, reportError } from "./report.js";
import { addValueFlags } from "./value-flags.js";

/* Each command is imported when it runs, so that --help does not wait for the compiler to load. */

const { version } = createRequire(import.meta.url)("dfdlc/package.json") as { version: string };

type Finish = (exitCode: number) => void;

function addCommand(
  program: Command,
  name: string,
  description: string,
  ...examples: string[]
): Command {
  const lines = examples.map((example) => `  dfdlc ${name} ${example}`);
  return program
    .command(name)
    .description(description)
    .addHelpText("after", `\nExamples:\n${lines.join("\n")}`);
}

function addInit(program: Command, finish: Finish): void {
  addCommand(
    program,
    "init",
    "write a starting schema, with a sample and a TDML case",
    "packet",
    "prices --text -o formats",
  )
    .argument("[name]", "the name of the files and of the root element", "format")
    .option("--binary", "describe binary data, which is the default")
    .addOption(new Option("--text", "describe lines of delimited text").conflicts("binary"))
    .option("-o, --output <dir>", "the folder to write to", ".")
    .action(async (name: string, flags: InitFlags) => {
      finish(await (await import("./init/init.js")).runInit(name, flags));
    });
}

function addGenerate(program: Command, finish: Finish): void {
  const generate = addCommand(
    program,
    "generate",
    "write a TypeScript module that parses and unparses a format",
    "-s csv.dfdl.xsd -o src/csv",
    "-s pcap.dfdl.xsd -o src/pcap --records packet --bundle",
    "-s csv.dfdl.xsd -o src/csv --only parse,json",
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
    .option(
      "--only <list>",
      `the features to generate, with commas between: ${featureNames.join(", ")}`,
      addFeatures,
    )
    .option("--with <list>", "features to generate beside those, such as convert", addFeatures)
    .option("--packed", "start a message at the bit after the last, and not on the next byte")
    .option("--bundle", "write one index.js and its index.d.ts instead")
    .addOption(
      new Option(
        "--module <format>",
        "write for import or for require (default: as the project needs)",
      ).choices(["esm", "cjs"]),
    )
    .addOption(
      new Option(
        "--import-extension <kind>",
        "how the files name one another (default: as the project needs)",
      ).choices(["js", "ts", "none"]),
    )
    .option("--source-map", "write source maps, so that a debugger shows the schema")
    .option("--partial", "let safeParse return the part that did parse")
    .option("--portable", "warn of each feature that Daffodil would refuse or ignore")
    .addOption(badValuesOption())
    .option("--check", "write nothing, and fail if the folder is out of date")
    .addOption(
      new Option("--watch", "generate again whenever a schema changes").conflicts("check"),
    );
  addCommonFlags(addValueFlags(generate)).action(async (flags: GenerateFlags) => {
    finish(await (await import("./generate.js")).runGenerate(flags));
  });
}

function addConversions(program: Command, finish: Finish): void {
  const parse = addCommand(
    program,
    "parse",
    "turn data into an infoset",
    "-s csv.dfdl.xsd data.csv",
    "-s csv.dfdl.xsd -I json -Dheader=absent -o data.json data.csv",
    "-s pcap.dfdl.xsd --records packet -I jsonl huge.pcap",
    "-s accounts.cpy -I parquet -o accounts.parquet accounts.dat",
    "-s accounts.cpy -I csv -j 8 --resume -o accounts.csv monday.dat tuesday.dat.gz",
  );
  addConversionFlags(addValueFlags(parse), [
    "xml",
    "json",
    "jsonl",
    "exi",
    "exisa",
    "csv",
    "arrow",
    "parquet",
    "null",
  ])
    .argument("[more...]", "further inputs, which go to the same output")
    .action(async (file: string, more: string[], flags: ParseFlags) => {
      const { runParseCommand } = await import("./convert/parse-command.js");
      finish(await runParseCommand([file, ...more], flags));
    });
  addRejectFlags(addScaleFlags(parse)).addOption(badValuesOption());
  parse.option("--quote-inexact", "in JSON, quote the numbers that a double would change");
  parse.option("--escape-formulas", "in CSV, keep strings from running as spreadsheet formulas");

  const unparse = addCommand(
    program,
    "unparse",
    "turn an infoset into data",
    "-s csv.dfdl.xsd data.xml",
  );
  addConversionFlags(unparse, ["xml", "json", "jsonl", "exi", "exisa"]).action(
    async (file: string, flags: ConversionFlags) => {
      finish(await (await import("./convert/unparse.js")).runUnparse(file, flags));
    },
  );
}

function addSplit(program: Command, finish: Finish): void {
  const split = addCommand(
    program,
    "split",
    "cut a file between records into ranges, for parse --range",
    "-s pcap.dfdl.xsd --records packet --parts 16 huge.pcap",
  );
  addCommonFlags(addLimitFlag(addSplitFlags(addSchemaFlags(split)))).action(
    async (file: string, flags: SplitFlags) => {
      finish(await (await import("./convert/parts/split.js")).runSplit(file, flags));
    },
  );
}

function addExplain(program: Command, finish: Finish): void {
  const explain = addCommand(
    program,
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
  addCommonFlags(addLimitFlag(explain)).action(async (file: string, flags: ExplainFlags) => {
    finish(await (await import("./explain/explain.js")).runExplain(file, flags));
  });
}

function addPerformance(program: Command, finish: Finish): void {
  const command = addCommand(
    program,
    "performance",
    "time parsing or unparsing, or list what each element costs",
    "-s csv.dfdl.xsd -N 1000 -t 4 data.csv",
    "-s csv.dfdl.xsd --profile data.csv",
  );
  addPerformanceFlags(command).action(async (input: string, flags: PerformanceFlags) => {
    finish(await (await import("./performance/performance.js")).runPerformance(input, flags));
  });
}

function addPlayground(program: Command, finish: Finish): void {
  addCommand(
    program,
    "playground",
    "work on a schema and its data in a browser",
    "--port 8080",
    "-o site",
  )
    .option("-o, --output <dir>", "write it as a static site, and do not serve it")
    .addOption(
      new Option("--port <number>", "the port on 127.0.0.1, or 0 for any (default: 3335)")
        .argParser(parsePort)
        .conflicts("output"),
    )
    .action(async (flags: PlaygroundFlags) => {
      finish(await (await import("./playground.js")).runPlayground(flags));
    });
}

function addImport(program: Command, finish: Finish): void {
  const command = addCommand(
    program,
    "import-copybook",
    "write a DFDL schema for a COBOL copybook",
    "orders.cpy -o orders.dfdl.xsd --framing rdw",
    "party.cpy -o party.dfdl.xsd --view PERSON:KIND=P --view COMPANY:KIND=C",
  )
    .argument("<file>", "the copybook")
    .option("-o, --output <file>", "the schema, or - for standard output", "-")
    .option("--path <dir>", "look for the members of COPY here too (repeatable)", append);
  addImportFlags(command).action(async (file: string, flags: ImportFlags) => {
    finish(await (await import("./import-copybook.js")).runImport(file, flags));
  });
}

function addTest(program: Command, finish: Finish): void {
  const test = addCommand(
    program,
    "test",
    "run the cases of TDML files",
    "*.tdml",
    "csv.tdml quotedFields",
  )
    .usage("[options] <file.tdml...> [case...]")
    .argument("<operands...>", "TDML files, and the names of the cases to run (default: all)")
    .option("--json", 'print a line {"file","name","ok","message"} for each case')
    .option("-l, --list", "list the cases instead of running them")
    .option("-r, --regex", "take the names of cases as regular expressions")
    .option("--via-cursor", "parse through a cursor, and check what convert writes")
    .option("--chunk <bytes|random>", "parse through a cursor that is fed in chunks", (text) =>
      text === "random" ? text : parseCount(text),
    )
    .option("--strict", "allow no leniency for namespaces, CR, a partial last byte or round trips")
    .option("--strict-namespaces", "fail an expected infoset that leaves out or adds a namespace")
    .option("--timeout <seconds>", "fail a case that takes longer", parseCount, 60)
    .option(
      "-j, --jobs <count>",
      "how many files to run at once (default: one a core)",
      parseCount,
    );
  addCommonFlags(test).action(async (operands: string[], flags: TestFlags) => {
    refuseToReplace("-", "an input", [...operands, ...(flags.plugin ?? []), flags.config ?? ""]);
    finish(await (await import("./test.js")).runTest(operands, flags));
  });
}

function addLsp(program: Command): void {
  const lsp = addCommand(
    program,
    "lsp",
    "run the language server, for an editor",
    "--stdio",
    "--stdio --path schemas --plugin layers.js",
  )
    .option("--stdio", "talk on standard input and output, which is the default")
    // Some editors add this. The library reads it, and ends the server with that process.
    .addOption(new Option("--clientProcessId <id>").hideHelp());
  addCommonFlags(lsp).action(async (flags: CommonFlags) => {
    (await import("./lsp.js")).runLsp(flags);
  });
}

/** Does what a command line says, and returns the exit code. */
export async function runCommand(commandLine: readonly string[]): Promise<number> {
  const program = new Command("dfdlc")
    .description("Compiles DFDL schemas to standalone, typed TypeScript parsers and unparsers.")
    .version(version, "--version")
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(escapeControls(text)) })
    .showHelpAfterError("Add --help to see the usage.")
    .addHelpText("after", `\n${exitCodesHelp}`);
  let exitCode = 0;
  for (const add of [
    addInit,
    addGenerate,
    addConversions,
    addSplit,
    addExplain,
    addPerformance,
    addPlayground,
    addImport,
    addTest,
    addLsp,
  ]) {
    add(program, (code) => (exitCode = code));
  }
  addDaffodilSpellings(program);
  try {
    await program.parseAsync(spreadSettings(commandLine), { from: "user" });
  } catch (error) {
    exitCode =
      error instanceof CommanderError ? error.exitCode && exitCodes.usage : reportError(error);
  }
  if (!commandLine.includes(daffodilCodesFlag)) return exitCode;
  return daffodilExitCode(exitCode, program.args[0], lastDataError.isLeftOver);
}
