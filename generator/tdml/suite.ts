import { readFileSync } from "node:fs";
import { attribute, childElements, type XmlElement } from "../xml/element.js";
import { readXml } from "../xml/read-xml.js";
import { CaseFailure } from "./types.js";

export const tdmlNamespace = "http://www.ibm.com/xmlns/dfdl/testData";

export function childrenNamed(parent: XmlElement, name: string): XmlElement[] {
  return childElements(parent).filter((child) => child.name === name);
}

export function isTrue(text: string | undefined): boolean {
  return text?.trim() === "true" || text?.trim() === "1";
}

export function oneOf<Word extends string>(
  name: string,
  text: string | undefined,
  words: readonly Word[],
): Word | undefined {
  const word = words.find((each) => each === text?.trim());
  if (word !== undefined || text === undefined) return word;
  throw new CaseFailure(`${name}="${text}" is none of ${words.join(", ")}`);
}

/** A parserTestCase or an unparserTestCase. */
export class TestCase {
  readonly element: XmlElement;
  readonly #suite: XmlElement;

  constructor(element: XmlElement, suite: XmlElement) {
    this.element = element;
    this.#suite = suite;
  }

  get name(): string {
    return attribute(this.element, "name") ?? "";
  }

  get direction(): "parse" | "unparse" {
    return this.element.name === "parserTestCase" ? "parse" : "unparse";
  }

  /** An attribute of the case, or else the suite's default for it. */
  setting(name: string): string | undefined {
    const fallback = `default${name.charAt(0).toUpperCase()}${name.slice(1)}`;
    return (attribute(this.element, name) ?? attribute(this.#suite, fallback))?.trim();
  }

  child(name: string): XmlElement | undefined {
    const [child, another] = childrenNamed(this.element, name);
    if (another) throw new CaseFailure(`the case has more than one ${name}`);
    return child;
  }

  get roundTrip(): "none" | "onePass" | "twoPass" | "threePass" {
    const words = ["none", "onePass", "twoPass", "threePass", "true", "false"] as const;
    const word = oneOf("roundTrip", this.setting("roundTrip"), words) ?? "none";
    return word === "true" ? "onePass" : word === "false" ? "none" : word;
  }

  /** Undefined if neither the case nor its suite says. */
  get validates(): boolean | undefined {
    const words = ["off", "on", "limited", "daffodil", "xerces"] as const;
    const word = oneOf("validation", this.setting("validation"), words);
    return word && word !== "off";
  }

  /** dfdlc runs what Daffodil runs. */
  get reasonToSkip(): string | undefined {
    if (isTrue(this.setting("unsupported"))) return "it is marked unsupported";
    const implementations = this.setting("implementations");
    if (!implementations || implementations.split(/\s+/).includes("daffodil")) return undefined;
    return `it is only for ${implementations}`;
  }
}

export interface Suite {
  readonly file: string;
  readonly element: XmlElement;
  readonly cases: readonly TestCase[];
}

export function readSuite(file: string): Suite {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new CaseFailure(`cannot read the file: ${(error as Error).message}`);
  }
  const element = readXml(bytes, file);
  if (element.name !== "testSuite") {
    throw new CaseFailure(`expected a TDML testSuite, found ${element.name}`);
  }
  const cases = childElements(element)
    .filter(({ name }) => name === "parserTestCase" || name === "unparserTestCase")
    .map((child) => new TestCase(child, element));
  return { file, element, cases };
}

export function findDefinition(
  { element }: Suite,
  kind: "defineSchema" | "defineConfig",
  name: string,
): XmlElement | undefined {
  const [definition, another] = childrenNamed(element, kind).filter(
    (each) => attribute(each, "name")?.trim() === name,
  );
  if (another) throw new CaseFailure(`more than one ${kind} is named ${name}`);
  return definition;
}
