import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { nodeHost } from "../../generator/api/node-host.js";
import { locate } from "../../generator/schema/locate.js";
import {
  annotation,
  folderWith,
  load,
  loadSource,
  schema,
  simpleType,
  text,
} from "./schema-text.js";

const include = (location: string) => `<xs:include schemaLocation="${location}"/>`;
const importB = (location: string) => `<xs:import namespace="urn:b" schemaLocation="${location}"/>`;
const inA = (body: string) => schema(body, 'targetNamespace="urn:a"');
const inB = (body: string) => schema(body, 'targetNamespace="urn:b"');

function loadFiles(files: Record<string, string>, root?: string) {
  const folder = folderWith(files);
  return loadSource(join(folder, "main.xsd"), { paths: [join(folder, "lib")], root });
}

describe("includes and imports", () => {
  test("a file without a namespace joins each namespace that includes it", () => {
    const { root, files } = loadFiles({
      "main.xsd": inA(`${include("t.xsd")}${importB("b.xsd")}<xs:element name="r" type="b:t"/>`),
      "b.xsd": inB(include("t.xsd")),
      "t.xsd": schema(simpleType("t", "u") + simpleType("u", "xs:short")),
    });
    expect(root).toMatchObject({ namespace: "urn:a", prefix: "a", type: { primitive: "short" } });
    expect(files).toHaveLength(3);
  });

  test("files may include each other, and one file by several paths", () => {
    const { root } = loadFiles({
      "main.xsd": schema(include("lib/one%20two.xsd") + include("/one two.xsd")),
      "lib/one two.xsd": schema(include("../main.xsd") + text("r")),
    });
    expect(root.name).toBe("r");
  });

  test("a relative location that is found only on the search path earns a warning", () => {
    const files = { "main.xsd": schema(include("x/r.xsd")), "lib/x/r.xsd": schema(text("r")) };
    expect(loadFiles(files).warnings).toEqual(["deprecatedRelativeSchemaLocation"]);
  });

  test("a schema that does not bind the DFDL namespace is ignored", () => {
    const plain = '<schema xmlns="http://www.w3.org/2001/XMLSchema"><attribute name="x"/></schema>';
    const files = { "main.xsd": schema(include("p.xsd") + text("r")), "p.xsd": plain };
    expect(loadFiles(files).warnings).toEqual(["ignoreImport"]);
    expect(() => loadSource(plain)).toThrow("this is no DFDL schema");
  });

  test.each([
    [include("b.xsd"), inB(""), "xs:include expects the namespace urn:a"],
    [importB("b.xsd"), schema(""), "b.xsd has no namespace"],
    [importB("b.xsd"), "<broken", "malformed XML"],
    [include("b.xsd"), "<other/>", "expected xs:schema but found other"],
    [include("b.xsd") + text("r"), inA(text("r")), "the element {urn:a}r is already defined"],
    [include("none.xsd"), "", 'cannot find the schema "none.xsd"'],
    ['<xs:import namespace="urn:b"/>', "", "needs a schemaLocation"],
    ['<xs:import namespace="urn:a"/>', "", "use xs:include"],
  ])("%s with %s is refused", (body, other, message) => {
    expect(() => loadFiles({ "main.xsd": inA(body), "b.xsd": other })).toThrow(message);
  });

  test("a document sees only the namespaces that it imports itself", () => {
    const files = {
      "main.xsd": inA(`${include("i.xsd")}<xs:element name="r" type="b:t"/>`),
      "i.xsd": inA(importB("b.xsd")),
      "b.xsd": inB(simpleType("t", "xs:int")),
    };
    expect(() => loadFiles(files)).toThrow("does not import");
  });

  test("a file is read again once it has changed", () => {
    const file = join(folderWith({ "main.xsd": schema(text("old")) }), "main.xsd");
    expect(loadSource(file).root.name).toBe("old");
    writeFileSync(file, schema(text("newer")));
    expect(loadSource(file).root.name).toBe("newer");
  });
});

describe("the root", () => {
  const files = {
    "main.xsd": inA(importB("b.xsd") + text("first") + text("r")),
    "b.xsd": inB(text("r")),
  };

  test("is the first global element, or is named with or without its namespace", () => {
    expect(loadFiles(files).root.name).toBe("first");
    expect(loadFiles(files, "r").root.namespace).toBe("urn:a");
    expect(loadFiles(files, "{urn:b}r").root.namespace).toBe("urn:b");
  });

  test("must exist", () => {
    expect(() => loadFiles(files, "firs")).toThrow("did you mean {urn:a}first?");
    expect(() => load("")).toThrow("no global element");
    expect(() => loadSource("absent.xsd")).toThrow("no such schema file");
  });
});

describe("built-in schemas", () => {
  test.each([
    ["DFDLGeneralFormat", "replace"],
    ["DFDLGeneralFormatPortable", "error"],
  ])("%s gives defaults in the including namespace", (name, policy) => {
    const location = `/org/apache/daffodil/xsd/${name}.dfdl.xsd`;
    const format = annotation('<dfdl:format ref="a:GeneralFormat"/>');
    const { root, files } = loadSource(inA(include(location) + format + text("r")));
    expect(root.properties.text("encodingErrorPolicy")).toBe(policy);
    expect(root.properties.text("encoding")).toBe("US-ASCII");
    expect(files).toEqual([]);
  });

  test("IBM's format brings its escape scheme", () => {
    const namespace = "http://www.ibm.com/dfdl/GeneralPurposeFormat";
    const loaded = load(
      `<xs:import namespace="${namespace}" schemaLocation="IBMdefined/GeneralPurposeFormat.xsd"/>` +
        text("r", `xmlns:i="${namespace}" dfdl:ref="i:GeneralPurposeFormat"`),
    );
    const scheme = loaded.escapeScheme(loaded.root.properties.source("escapeSchemeRef"));
    expect(scheme.text("escapeBlockStart")).toBe('"');
  });

  test("a layer's schema defines its variables", () => {
    const { variables } = load(`<xs:import namespace="urn:org.apache.daffodil.layers.gzip"
      schemaLocation="/org/apache/daffodil/layers/xsd/gzipLayer.dfdl.xsd"/>${text("r")}`);
    expect(variables.at(-1)).toMatchObject({ name: "compressionLevel", primitive: "int" });
  });
});

test("locate looks beside the referring file, then along the search path, for files only", () => {
  const folder = folderWith({ "x/a.xsd": "", "lib/a.xsd": "", "lib/b.xsd": "" });
  const find = (location: string) =>
    locate(location, join(folder, "x/from"), { host: nodeHost, paths: [join(folder, "lib")] })
      ?.name;
  expect(find("a.xsd")).toBe(join(folder, "x/a.xsd"));
  expect(find("/a.xsd")).toBe(join(folder, "lib/a.xsd"));
  expect(find("b.xsd")).toBe(join(folder, "lib/b.xsd"));
  expect(find(join(folder, "x/a.xsd"))).toBe(join(folder, "x/a.xsd"));
  expect(find("../lib")).toBeUndefined();
  expect(find("100%")).toBeUndefined();
});
