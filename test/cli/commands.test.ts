import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { caseText, data, infoset, suiteText } from "../tdml/suites.js";
import { runIn } from "./in-process.js";

const bin = fileURLToPath(new URL("../../bin/dfdlc.js", import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "dfdlc-cli-"));
afterAll(() => rmSync(cwd, { recursive: true }));

const write = (file: string, text: string) => writeFileSync(join(cwd, file), text);
const read = (file: string) => readFileSync(join(cwd, file), "utf8");

const dfdlc = (line: string, input = "") => runIn(cwd, line, input);

/** The workers of `test` need the built command, so `npm run build` comes first. */
function built(line: string) {
  return spawnSync(process.execPath, [bin, ...line.split(" ")], { cwd, encoding: "utf8" });
}

const schema = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"
    xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/">
  <xs:include schemaLocation="/org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
  <xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">
    <dfdl:format ref="GeneralFormat" lengthKind="delimited" textNumberPattern="0"/>
    <dfdl:defineVariable name="comma" type="xs:string" external="true" defaultValue=","/>
  </xs:appinfo></xs:annotation>
  <xs:element name="list"><xs:complexType><xs:sequence dfdl:separator="{ $comma }">
    <xs:element name="n" type="digit" maxOccurs="unbounded"/>
  </xs:sequence></xs:complexType></xs:element>
  <xs:simpleType name="digit">
    <xs:restriction base="xs:int"><xs:maxInclusive value="9"/></xs:restriction>
  </xs:simpleType>
</xs:schema>`;
write("list.xsd", schema);

describe("usage", () => {
  it("lists the exit codes", async () => {
    expect(await dfdlc("--help")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/6 +parse/),
    });
  });

  it.each(["parse", "parse -s list.xsd -I yaml", "parse -s list.xsd -Dcomma", "test --chunk 0 a"])(
    "refuses %s",
    async (line) => expect((await dfdlc(line)).status).toBe(2),
  );
});

describe("parse and unparse", () => {
  it.each(["xml", "json"])("are inverse through %s", async (type) => {
    expect((await dfdlc(`parse -s list.xsd -I ${type} -o list.out`, "1,2")).status).toBe(0);
    expect((await dfdlc(`unparse -s list.xsd -I ${type} list.out`)).stdout).toBe("1,2");
  });

  it("take variables from -D over those of a configuration", async () => {
    const bindings =
      '<externalVariableBindings><bind name="comma">;</bind></externalVariableBindings>';
    write("config.xml", `<dfdlConfig>${bindings}</dfdlConfig>`);
    expect((await dfdlc("parse -s list.xsd -c config.xml", "1;2")).stdout).toContain("<n>2</n>");
    expect((await dfdlc("parse -s list.xsd -c config.xml -Dcomma==", "1=2")).stdout).toContain(
      "<n>2</n>",
    );
  });

  it("find a schema on DAFFODIL_CLASSPATH", async () => {
    mkdirSync(join(cwd, "lib"));
    write("lib/far.xsd", schema);
    vi.stubEnv("DAFFODIL_CLASSPATH", "lib");
    onTestFinished(() => void vi.unstubAllEnvs());
    expect((await dfdlc("parse -s far.xsd", "1")).status).toBe(0);
  });

  it("show the bytes at a parse error, and leave the output alone", async () => {
    write("kept.xml", "before");
    const { status, stderr } = await dfdlc("parse -s list.xsd -o kept.xml", "\x1b[2J");
    expect(status).toBe(6);
    expect(stderr).toContain("1b 5b 32 4a");
    expect(stderr).not.toContain("\x1b");
    expect(read("kept.xml")).toBe("before");
  });

  it("write an invalid infoset, and say that it is", async () => {
    const { status, stdout, stderr } = await dfdlc("parse -s list.xsd -V on", "1,20");
    expect(status).toBe(8);
    expect(stdout).toContain("<n>20</n>");
    expect(stderr).toContain("/list/n[2]");
  });

  it("show the line of a schema error", async () => {
    write("bad.xsd", schema.replace('type="digit"', 'type="nothing"'));
    const { status, stderr } = await dfdlc("parse -s bad.xsd");
    expect(status).toBe(4);
    expect(stderr).toMatch(/9 \| +<xs:element name="n".*\n +\| +\^/);
  });

  it("report a missing file and a malformed infoset without a trace", async () => {
    expect(await dfdlc("parse -s list.xsd absent.dat")).toMatchObject({
      status: 3,
      stderr: "error: cannot read absent.dat: no such file or directory\n",
    });
    expect(await dfdlc("unparse -s list.xsd", "<list>")).toMatchObject({
      status: 7,
      stderr: expect.stringMatching(/^unparse error: malformed XML.*\n$/),
    });
  });

  it("end quietly when the pipe closes", async () => {
    write("long.dat", `${"1,".repeat(100_000)}1`);
    const child = spawn(process.execPath, [bin, "parse", "-s", "list.xsd", "long.dat"], { cwd });
    child.stdout.once("data", () => child.stdout.destroy());
    const stderr = child.stderr.toArray();
    expect([(await once(child, "close"))[0], await stderr]).toEqual([0, []]);
  });
});

describe("generate", () => {
  it("writes a module, and --check knows when it is stale", async () => {
    expect((await dfdlc("generate -s list.xsd -o out --check")).status).toBe(1);
    expect(existsSync(join(cwd, "out/index.ts"))).toBe(false);
    expect((await dfdlc("generate -s list.xsd -o out")).status).toBe(0);
    expect(read("out/index.ts")).toContain("parse");
    expect((await dfdlc("generate -s list.xsd -o out --check")).status).toBe(0);
  });

  it("watches, and outlives a schema error", async () => {
    write("watched.xsd", "<unfinished");
    const args = [bin, "generate", "-s", "watched.xsd", "-o", "watched", "--watch"];
    const child = spawn(process.execPath, args, { cwd });
    try {
      for await (const chunk of child.stderr) {
        if (String(chunk).includes("Generated")) break;
        if (String(chunk).includes("Watching")) write("watched.xsd", schema);
      }
      expect(existsSync(join(cwd, "watched/index.ts"))).toBe(true);
    } finally {
      child.kill();
    }
  });
});

describe("test", () => {
  const cases = [
    caseText("parser", { name: "bad" }, data("7;"), infoset("8")),
    caseText("parser", { name: "good", description: "seven" }, data("7;"), infoset("7")),
  ];
  write("a.tdml", suiteText(cases.join("")));
  write("broken.tdml", "<testSuite");
  const results = (stdout: string) =>
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line) as Record<string, string | boolean>);

  it("reports in order, past a broken file", () => {
    const { status, stdout } = built("test --json a.tdml broken.tdml ./a.tdml");
    expect(results(stdout).map(({ file, name, ok }) => `${file} ${name} ${ok}`)).toEqual([
      "a.tdml bad false",
      "a.tdml good true",
      "broken.tdml  false",
      "./a.tdml bad false",
      "./a.tdml good true",
    ]);
    expect(status).toBe(1);
  });

  it("runs and lists cases by name", () => {
    expect(built("test a.tdml good").status).toBe(0);
    expect(built("test a.tdml absent").status).toBe(2);
    expect(built("test -l a.tdml").stdout).toBe("bad\ngood  seven\n");
  });

  it("takes Daffodil's patterns and flags", async () => {
    expect((await dfdlc("test -l -r -ii -I daffodil a.tdml g\\w+")).stdout).toBe("good  seven\n");
    expect((await dfdlc("test -l -r a.tdml oo")).stdout).toBe("");
    expect((await dfdlc("test -r a.tdml [")).status).toBe(2);
  });

  it.each([
    ["hangs", "for (;;);", "--timeout 1", "timed out"],
    ["ends its thread", "process.exit(3);", "--timeout 100", "crashed"],
  ])("goes on after a case that %s", (_, source, flag, essence) => {
    write("plugin.mjs", source);
    const { stdout } = built(`test --json ${flag} --plugin ./plugin.mjs a.tdml`);
    const message = expect.stringContaining(essence);
    expect(results(stdout)).toMatchObject([
      { name: "bad", ok: false, message },
      { name: "good", ok: false, message },
    ]);
  });
});
