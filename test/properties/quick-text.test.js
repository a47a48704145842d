import { expect, test } from "vitest";
import { Random } from "../../bench/data/random.js";
import { compile, SchemaError } from "../../generator/api/index.js";
import { readDocument, unicodeDecoding } from "../../runtime-min/infoset/decoding.js";
import { JsonInfosetParser } from "../../runtime-min/infoset/json-parser.js";
import { QuickJsonReader } from "../../runtime-min/infoset/quick/json-reader.js";
import { isSurelyValid } from "../../runtime-min/infoset/quick/validator.js";
import { QuickXmlReader } from "../../runtime-min/infoset/quick/xml-reader.js";
import { infosetFromNodes } from "../../runtime-min/infoset/read-nodes.js";
import { listViolations } from "../../runtime-min/infoset/validate.js";
import { infosetToJson, jsonLineWriter, jsonWriter } from "../../runtime-min/infoset/write-json.js";
import { infosetToXml, xmlWriter } from "../../runtime-min/infoset/write-xml.js";
import { xmlDecoding } from "../../runtime-min/infoset/xml-decoding.js";
import { XmlInfosetParser } from "../../runtime-min/infoset/xml-parser.js";
import { mutateInfoset, mutateText } from "../../scripts/fuzz/mutations.js";
import { randomSchema } from "../../scripts/fuzz/schemas/random-schema.js";
import { targetGroups } from "../../scripts/fuzz/targets.js";
import { runs, sourceOf, timeout } from "./settings.js";

/* Whatever the quick readers, writers and validator accept, the general code makes the same of. */

const { numRuns, seed } = runs(1);

async function described(source, random) {
  const tunables = { ...source.tunables, daffodilCompatibility: random.chance(0.3) };
  try {
    return await compile({ ...source, tunables, only: "parse,description,fromJson" });
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
  }
}

/** Infosets of random schemas, and of the conformance suite's, which have namespaces and facets. */
async function makeSubjects(random) {
  const subjects = [];
  for (let round = 0; round < 25 * numRuns; round++) {
    const { text, infoset } = randomSchema(random, random.between(2, 14), random.chance(0.5));
    const root = (await described(sourceOf(text), random))?.description;
    if (root)
      subjects.push(...[1, 2, 3].map(() => ({ root, value: infoset(random), label: text })));
  }
  for (const { name, source, samples } of await targetGroups.conformance()) {
    const module = random.chance(numRuns / 12) && (await described(source, random));
    for (const sample of module ? samples : []) {
      const { ok, value } = module.safeParse?.(sample) ?? {};
      if (ok) subjects.push({ root: module.description, value, label: name });
    }
  }
  return subjects;
}

const subjects = await makeSubjects(new Random(seed));

const tokens = [
  ...' \t\r\n\0\x01"\\,:{}[]<>/&-+.0eé\ue001\ud800\uffff',
  ...["00", "e2", ".50", "99999999999999999", "null", "[]", "\\n", "\\u00e9", "&lt;", "&#1;"],
  ...["]]>", "<!---->", ' xmlns="urn:other"', ' xmlns=""', " a='1'", ' a="1" a="2"', ' p:a="1"'],
  ...[' xsi:nil="true"', ' xsi:nil="false"', "p:"],
];

/** Puts a token in, or in place of a character, mostly where a name or a value starts or ends. */
function mutateToken(random, text) {
  const places = [...text.matchAll(/\b/g)];
  const at = random.chance(0.8) ? random.pick(places).index : random.between(0, text.length);
  const token = random.chance(0.1) ? "" : random.pick(tokens);
  return text.slice(0, at) + token + text.slice(at + (token && random.chance(0.7) ? 0 : 1));
}

/** Tells apart all that a caller could: the order of keys, types, and negative zero. */
const spelled = (value) =>
  JSON.stringify(value, (_, each) =>
    typeof each === "object" ? each : `${typeof each} ${Object.is(each, -0) ? "-0" : each}`,
  );

const forms = {
  JSON: {
    reader: new QuickJsonReader(),
    nodes: (text, options) => readDocument(text, unicodeDecoding, new JsonInfosetParser(options)),
    writers: () => [jsonWriter(), jsonLineWriter({ quoteInexact: true })],
  },
  XML: {
    reader: new QuickXmlReader(),
    nodes: (text, options) => readDocument(text, xmlDecoding, new XmlInfosetParser(options)),
    writers: (root) => [xmlWriter(root), xmlWriter(root, true)],
  },
};

test.for(Object.keys(forms))("the readers of %s agree", { timeout }, (form) => {
  const { reader, nodes, writers } = forms[form];
  const random = new Random(seed);
  const counts = { good: 0, goodTaken: 0, mutatedTaken: 0 };
  for (const { root, value, label } of subjects) {
    const isTaken = (text, options) => {
      const source = random.chance(0.5) ? text : Buffer.from(text);
      const quick = reader.readDocument(root, source, options);
      if (quick === undefined) return false;
      const general = () => spelled(infosetFromNodes(root, nodes(source, options)));
      expect(outcomeOf(general), `${label}\n${text}`).toBe(spelled(quick));
      return true;
    };
    for (const writer of writers(root)) {
      const text = writer.write(root, value);
      counts.good++;
      counts.goodTaken += isTaken(text);
      isTaken(text.replaceAll("\n", "\r\n\t"), {
        limits: { maxInfosetDepth: random.between(0, 12) },
      });
      for (let round = 0; round < 20; round++) {
        counts.mutatedTaken += isTaken((round % 4 ? mutateToken : mutateText)(random, text));
      }
    }
  }
  expect(counts.goodTaken).toBeGreaterThan(counts.good * 0.95);
  expect(counts.mutatedTaken).toBeGreaterThan(counts.good);
});

const withMutations = (random, value) => [
  value,
  ...Array.from({ length: 12 }, () => mutateInfoset(random, value)),
];

test("the writers agree", { timeout }, () => {
  const random = new Random(seed);
  for (const { root, value, label } of subjects) {
    for (const each of withMutations(random, value)) {
      const isOn = random.chance(0.5);
      const options = { types: isOn, quoteInexact: isOn };
      expect(
        outcomeOf(() => infosetToJson(root, each, options)),
        label,
      ).toEqual(outcomeOf(() => jsonWriter(options).write(root, each)));
      expect(
        outcomeOf(() => infosetToXml(root, each, options)),
        label,
      ).toEqual(outcomeOf(() => xmlWriter(root, isOn).write(root, each)));
    }
  }
});

test("the validators agree", { timeout }, () => {
  const random = new Random(seed);
  const counts = { valid: 0, taken: 0 };
  for (const { root, value, label } of subjects) {
    for (const each of withMutations(random, value)) {
      const violations = listViolations(root, each);
      if (violations.length === 0) counts.valid++;
      if (!isSurelyValid(root, each)) continue;
      counts.taken++;
      expect(violations, label).toEqual([]);
    }
  }
  expect(counts.taken).toBeGreaterThan(counts.valid * 0.95);
});

function outcomeOf(work) {
  try {
    return work();
  } catch (error) {
    return error;
  }
}
