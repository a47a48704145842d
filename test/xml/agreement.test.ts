import fc from "fast-check";
import { expect, test } from "vitest";
import { compareReaders, textOfFile, xmlFilesIn } from "./comparison.js";

const files = ["examples", "test"].flatMap(xmlFilesIn);

test("our own XML files are read as saxes reads them", () => {
  const verdicts = files.map((file) => compareReaders(textOfFile(file), file));
  expect(verdicts.filter((verdict) => verdict === "read").length).toBeGreaterThan(30);
});

const body = `<!-- a 'comment' -->
<?first it's "odd" > ?>
<r xmlns="urn:d" xmlns:p=' urn:p ' xml:lang="en" p:a = "1 &lt;&#x9;
\t2" b='"/>'>
  text &amp; &#65;&#x1F600; ]] \u{1f600} <![CDATA[ <&amp;]] ]]><![CDATA[]]>more<!---->x<?pi?>
  <p:c/><constructor __proto__="1"><toString/></constructor ><e xmlns="" xmlns:q="urn:p" q:a=""
  /></r>
<!-- after -->`;

/** Dense in markup, so that most changes fall on some of it. */
const samples = [
  body,
  `<?xml version="1.0" encoding='UTF-8' standalone="yes" ?>\r\n${body.replaceAll("\n", "\r\n")}`,
  `<?xml version="1.1"?>${body.replace("&#65;", "&#1;\x85\u2028\r\x85")}`,
];

const insertions = [
  ..."<>&;\"'=/!?-[]:# \t\n\rax1.\0\x01\x7f\x85\xa0\xb7\xd7\u0301\u1680\u2028\ufeff\ufffe\u{10000}\u{f0000}",
  ...["\r\n", "--", "]]>", "?>", "<!--", "-->", "<![CDATA[", "<?", "<?xml ", "<!DOCTYPE r>"],
  ...["&amp;", "&nbsp;", "&#0;", "&#13;", "&#xD800;", "&#X41;", "&#x110000;", "&#;", "&#1;"],
  ...[
    "<a>",
    "</a>",
    "<a/>",
    "<prototype/>",
    "<xmlns:a/>",
    "<xmlns/>",
    "<xml:a/>",
    "p:",
    "xml",
    "xmlns",
  ],
  ...[
    ' b="2"',
    ' p:a="2"',
    ' z:a="2"',
    ' xmlns:z=""',
    ' xmlns:xml="urn:x"',
    ' xmlns:xmlns="urn:x"',
  ],
  ' xmlns:z="http://www.w3.org/XML/1998/namespace"',
  ' xmlns="http://www.w3.org/2000/xmlns/"',
];

const edit = fc.record({
  place: fc.noBias(fc.nat()),
  removed: fc.constantFrom(0, 0, 0, 1, 1, 2, 7, Infinity),
  inserted: fc.noBias(fc.constantFrom("", ...insertions)),
});

test.each([
  ["dense samples", () => samples, 6000],
  ["our own files", () => files.map(textOfFile).filter(({ length }) => length < 4000), 600],
])("mutations of %s get the same tree, places and verdict as from saxes", (_, texts, numRuns) => {
  const counts = { read: 0, refused: 0 };
  const edits = fc.array(edit, { minLength: 1, maxLength: 2 });
  const agrees = fc.property(fc.constantFrom(...texts()), edits, (text, changes) => {
    const characters = [...text];
    for (const { place, removed, inserted } of changes) {
      characters.splice(place % (characters.length + 1), removed, inserted);
    }
    // saxes would count a byte-order mark as a column.
    const changed = characters.join("").replace(/^\ufeff+/, "");
    counts[compareReaders(changed, JSON.stringify(changed))]++;
  });
  fc.assert(agrees, { seed: 1, numRuns });
  expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(numRuns / 20);
});
