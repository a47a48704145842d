import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { compileExample, sampleOf } from "../examples/example.js";
import { folderWith } from "../schema/schema-text.js";
import { bytesOf, textOf } from "../streaming/schemas.js";

/* The RIFF and ZIP examples against other tools. It needs ffmpeg, python3, zip and unzip. */

const riff = await compileExample("riff", undefined, true);
const zip = await compileExample("zip", undefined, true);

const run = (cwd: string, script: string) =>
  execFileSync("sh", ["-ec", script], { cwd, encoding: "utf8", stdio: "pipe" });
const python = (script: string) => `python3 -c '${script}'`;

it.for([
  ["-i testsrc=d=2 -f lavfi -i sine=d=2 -c:v mjpeg", "avi"],
  ["-i sine=d=1 -metadata artist=odd", "wav"],
  ["-i testsrc -frames 1", "webp"],
])("gives back the bytes of ffmpeg %s as %s", ([flags, extension]) => {
  const folder = folderWith({});
  run(folder, `ffmpeg -f lavfi ${flags} media.${extension}`);
  const bytes = readFileSync(join(folder, `media.${extension}`));
  expect(bytes.equals(riff.unparse(riff.parse(bytes)))).toBe(true);
});

it("writes an AVI file that ffprobe reads", () => {
  const folder = folderWith({});
  const file = riff.parse(sampleOf("riff/sample.avi"));
  file.chunk.find(({ list }) => list?.type === "INFO").list.chunk[0].data = bytesOf("Deep red\0");
  writeFileSync(join(folder, "out.avi"), riff.unparse(file));
  expect(run(folder, "ffprobe -show_entries format_tags=title -of csv out.avi")).toBe(
    "format,Deep red\n",
  );
});

it("reads a WAV file from Python, which has no last pad byte", () => {
  const folder = folderWith({});
  const settings = 'w.setparams((1, 1, 8000, 0, "NONE", ""))';
  run(
    folder,
    python(`import wave\nwith wave.open("a.wav", "wb") as w: ${settings}; w.writeframes(b"abc")`),
  );
  expect(textOf(riff.parse(readFileSync(join(folder, "a.wav"))).chunk[1].data)).toBe("abc");
});

const files = { "a.txt": "abc\n".repeat(50_000), "empty.txt": "", "grüße.txt": "x" };
const zipfile = (target: string) =>
  python(
    `import sys, glob, zipfile\nwith zipfile.ZipFile(${target}, "w", 8) as z: [z.write(f) for f in glob.glob("*.txt")]`,
  );

it.for([
  "zip in.zip *.txt",
  "zip -0 in.zip *.txt",
  "zip - *.txt | cat > in.zip",
  zipfile('"in.zip"'),
  `${zipfile("sys.stdout.buffer")} | cat > in.zip`,
])("reads and changes the archive of %s", (script) => {
  const folder = folderWith(files);
  run(folder, script);
  const archive = zip.parse(readFileSync(join(folder, "in.zip")));
  const contents = archive.entry.map(({ name, stored, deflated }) => [name, stored ?? deflated]);
  expect(Object.fromEntries(contents.map(([name, { data }]) => [name, textOf(data)]))).toEqual(
    files,
  );
  Object.fromEntries(contents)["a.txt"].data = bytesOf("changed");
  writeFileSync(join(folder, "out.zip"), zip.unparse(archive));
  run(
    folder,
    `unzip -t out.zip; ${python('import zipfile; assert not zipfile.ZipFile("out.zip").testzip()')}`,
  );
  expect(run(folder, "unzip -p out.zip a.txt")).toBe("changed");
});
