import { PassThrough, Readable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import {
  bytesOf,
  chunksOf,
  collect,
  element,
  ledger,
  ledgerEntries,
  ledgerText,
  moduleOf,
  numbers,
  textOf,
} from "./schemas.js";

const module = await moduleOf(numbers);
const chunks = (text: string) => [...chunksOf(bytesOf(text), 3)];

/** A Web stream that gives the chunks when asked, and then stays silent. */
function watched(...texts: string[]) {
  const seen = { pulls: 0, cancelled: false };
  const source = new ReadableStream(
    {
      pull(controller) {
        if (seen.pulls < texts.length) controller.enqueue(bytesOf(texts[seen.pulls++]!));
      },
      cancel: () => void (seen.cancelled = true),
    },
    { highWaterMark: 0 },
  );
  return { source, seen };
}

describe("stream", () => {
  it.each([
    ["a Node stream", (items) => Readable.from(items)],
    ["a Web stream", (items) => Readable.toWeb(Readable.from(items))],
    ["an array", (items) => items],
    ["one buffer", (items) => Buffer.concat(items)],
  ])("reads %s", async (_, sourceOf) => {
    expect(await collect(module.stream(sourceOf(chunks("1$22$333$"))))).toEqual([1, 22, 333]);
  });

  it("reads only as far as it is asked, and cancels its source when left", async () => {
    const { source, seen } = watched("1$2$", "3$", "4$");
    for await (const record of module.stream(source)) if (record === 2) break;
    expect([seen, source.locked]).toEqual([{ pulls: 1, cancelled: true }, false]);
  });

  it("delivers the records before an error, and destroys its source", async () => {
    const [source, records] = [new PassThrough(), []];
    source.write("1$2$x$3$");
    await expect(collect(module.stream(source), records)).rejects.toMatchObject({ record: 3 });
    expect([records, source.destroyed]).toEqual([[1, 2], true]);
  });

  it("passes on the error of its source", async () => {
    const source = new PassThrough();
    const records = collect(module.stream(source));
    await setImmediate();
    source.destroy(new Error("reset"));
    await expect(records).rejects.toThrow("reset");
  });

  it("can be aborted while its source is silent", async () => {
    const [source, controller] = [new PassThrough(), new AbortController()];
    const records = collect(module.stream(source, { signal: controller.signal }));
    await setImmediate();
    controller.abort(new Error("enough"));
    await expect(records).rejects.toThrow("enough");
    expect(source.destroyed).toBe(true);
  });

  it("can be left while its source is silent", async () => {
    const { source, seen } = watched("1");
    const records = module.stream(source);
    const next = records.next();
    await setImmediate();
    await records.return!();
    expect([(await next).done, seen.cancelled]).toEqual([true, true]);
  });

  it("does not hold back a long match once its source is silent", async () => {
    const pattern = 'dfdl:lengthKind="pattern" dfdl:lengthPattern="a*" dfdl:terminator=";"';
    const { source } = watched("a".repeat(1e6), "a", "a", "a;");
    const records = (await moduleOf(element("s", "xs:string", pattern))).stream(source);
    expect((await records.next()).value).toHaveLength(1e6 + 3);
  });

  it("shows the header from the first record on, and the trailer at the end", async () => {
    const records = (await moduleOf(ledger, "body/entry")).stream(chunks(ledgerText));
    const first = await records.next();
    expect(records.document).toMatchObject({ tag: bytesOf("AB"), width: 2 });
    expect([first.value, ...(await collect(records))]).toEqual(ledgerEntries);
    expect(records.document).toEqual({
      tag: bytesOf("AB"),
      width: 2,
      body: { entry: [] },
      total: 6,
    });
  });
});

describe("streamBatches", () => {
  it("gives what each chunk decides, and the records before an error", async () => {
    const batches = [];
    const source = ["1$2$3", "3", "$4$x$"].map(bytesOf);
    await expect(collect(module.streamBatches(source), batches)).rejects.toThrow(/record 5/);
    expect(batches).toEqual([
      [1, 2],
      [33, 4],
    ]);
  });

  it("divides a long chunk", async () => {
    const batches = await collect(module.streamBatches([bytesOf("1$".repeat(1024))]));
    expect(batches.map(({ length }) => length)).toEqual([256, 256, 256, 256]);
  });
});

describe("the transforms", () => {
  const webStream = (items) => Readable.toWeb(Readable.from(items));

  it("are inverse", async () => {
    expect(module.parseTransform()).toBeInstanceOf(TransformStream);
    const bytes = webStream(chunks("1$22$333$"))
      .pipeThrough(module.parseTransform())
      .pipeThrough(module.unparseTransform());
    expect((await collect(bytes)).map(textOf)).toEqual(["1$", "22$", "333$"]);
  });

  it("lose no record before an error", async () => {
    const records = [];
    const parsed = webStream([bytesOf("1$2$3$4")]).pipeThrough(module.parseTransform());
    await expect(collect(parsed, records)).rejects.toMatchObject({ record: 4 });
    expect(records).toEqual([1, 2, 3]);
  });

  it("pass a cancellation upstream", async () => {
    const { source, seen } = watched("1$");
    const reader = source.pipeThrough(module.parseTransform()).getReader();
    await reader.read();
    void reader.read();
    await reader.cancel();
    await expect.poll(() => seen.cancelled).toBe(true);
  });
});
