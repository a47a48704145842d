import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, extname, join } from "node:path";
import { Random } from "../../bench/data/random.js";
import { checkData, checkInfoset, checkTexts, outcomeOf, subjectOf } from "./checks.js";
import { mutateData, mutateInfoset, mutateText } from "./mutations.js";

/** One compared input in so many is followed by mutated infosets, as values, text and EXI. */
const infosetInterval = 20;
const maxPoolSize = 64;
const maxPooledBytes = 8192;

/** Runs inputs against targets, and keeps `counts` of them and a list of `findings`. */
export class Fuzzer {
  counts = { data: 0, compared: 0, accepted: 0, infosets: 0, schemas: 0, compiled: 0 };
  findings = [];
  #compile;
  #onInput;

  /** `onInput` is told of each input before it runs, so that a hang can be traced. */
  constructor(compile, onInput = () => {}) {
    this.#compile = compile;
    this.#onInput = onInput;
  }

  #try(target, kind, input, check) {
    this.counts[kind]++;
    this.#onInput();
    try {
      return check();
    } catch (error) {
      this.findings.push({ target: target.name, kind, input, error });
    }
  }

  #infosets(target, subject, value, random) {
    const { module } = subject;
    const mutant = mutateInfoset(random, value);
    this.#try(target, "infosets", mutant, () => checkInfoset(subject, mutant));
    const form = random.pick(["Xml", "Json"]);
    const text = mutateText(random, module[`to${form}`](value));
    this.#try(target, "infosets", text, () => {
      const read = outcomeOf(() => module[`from${form}`](text));
      if (!read.error) checkInfoset(subject, read.value);
    });
    const options = { schemaInformed: random.chance(0.5) };
    const bytes = mutateData(random, module.toExi(value, options));
    this.#try(target, "infosets", bytes, () => {
      const read = outcomeOf(() => module.fromExi(bytes, options));
      if (!read.error) checkInfoset(subject, read.value);
    });
  }

  /**
   * Mutants that parse join the samples, so that changes add up. Every input is parsed, and one in
   * `interval` is compared in all the ways to parse it.
   */
  async data(target, seed, count, interval = 1) {
    const random = new Random(seed);
    const subject = await subjectOf(this.#compile, target.source);
    const pool = [];
    let infoset;
    for (let index = 0; index < count; index++) {
      const base = random.pick(pool.length > 0 && random.chance(0.5) ? pool : target.samples);
      const data = target.samples[index] ?? mutateData(random, base);
      this.#try(target, "data", data, () => {
        const isCompared = index % interval === 0;
        if (isCompared) this.counts.compared++;
        const { value, error } = isCompared
          ? checkData(subject, data, random)
          : outcomeOf(() => subject.module.parse(data));
        if (error) return;
        if ((this.counts.accepted++ % 4 === 0 && isCompared) || infoset === undefined) {
          checkInfoset(subject, value);
          checkTexts(subject, value);
          infoset = value;
        }
        if (data.length <= maxPooledBytes)
          pool[this.counts.accepted % Math.min(pool.length + 1, maxPoolSize)] = data;
      });
      if (infoset !== undefined && index % (infosetInterval * interval) === 0)
        this.#infosets(target, subject, infoset, random);
    }
  }

  /** A mutated schema must be refused with a DfdlError, or else give a sound module. */
  async schemas(target, seed, count) {
    const random = new Random(seed);
    const { source } = target;
    const original = readFileSync(source.schema, "utf8");
    const folder = mkdtempSync(join(tmpdir(), "dfdlc-fuzz-"));
    const paths = [dirname(source.schema), ...(source.paths ?? [])];
    for (let index = 0; index < count; index++) {
      const text = mutateText(random, original);
      const schema = join(folder, `${index}${extname(source.schema)}`);
      writeFileSync(schema, text);
      const [compilation] = await Promise.allSettled([
        subjectOf(this.#compile, { ...source, schema, paths }),
      ]);
      this.#try(target, "schemas", text, () => {
        const { value: subject, reason } = compilation;
        if (!subject)
          return outcomeOf(() => {
            throw reason;
          });
        this.counts.compiled++;
        const { value, error } = checkData(subject, random.pick(target.samples), random);
        if (!error) checkInfoset(subject, value);
      });
    }
    rmSync(folder, { recursive: true });
  }
}
