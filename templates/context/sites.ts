import type { SourceLocation } from "../../generator/diagnostics/diagnostics.js";
import { lazy } from "../../generator/terms/memo.js";
import type { ComplexType } from "../../generator/terms/term.js";
import {
  code,
  Declaration,
  Gathering,
  joined,
  memberAccess,
  Mention,
  propertyKey,
  quoted,
  rt,
  runtimeType,
  type Code,
} from "../code/code.js";
import { compareLocations, compareTexts, fileNameOf } from "../code/names.js";
import type { Program } from "./program.js";

/* The places in the schema that errors refer to. See core/sites.ts in the runtime. */

export interface Site {
  /** What it adds to the path of an error. A group adds nothing. */
  readonly name: string;
  readonly location: SourceLocation;
  /** What code calls it. */
  readonly hint: string;
}

/** The list that the sites of all types join. The first is the root element's. */
export function allSitesOf(program: Program): Declaration {
  const { name, location } = program.plan.document.root;
  const root = joined([name, fileNameOf(location), location.line]);
  const build = (self: Declaration) => code`const ${self}: ${runtimeType("Site")}[] = [[${root}]];`;
  const otherHints = () => [`all sites of ${program.plan.nameOf(program.plan.document.type)}`];
  const options = { file: "sites", hint: "allSites", otherHints, kind: "constant" } as const;
  return program.once(allSitesOf, () => new Declaration(options, build));
}

function compareSites(left: Site, right: Site): number {
  return compareLocations(left.location, right.location) || compareTexts(left.hint, right.hint);
}

function idOf({ hint, name, location }: Site): string {
  return `${hint} ${name} ${location.line} ${location.file}`;
}

/** The sites in one complex type. Code names them, so a new one changes no other's code. */
export class SiteTable {
  readonly declaration: Declaration;
  readonly #gathering = new Gathering<Site>();
  readonly #mentions = new Map<string, Mention<Site>>();
  readonly #regions = new Map<string, Mention>();
  /** In the order of the schema. */
  readonly #keys = lazy(() => {
    const [keys, counts] = [new Map<Site, string>(), new Map<string, number>()];
    for (const site of [...this.#gathering.items].sort(compareSites)) {
      const hint = site.hint === "__proto__" ? "proto" : site.hint;
      const count = counts.get(hint) ?? 0;
      counts.set(hint, count + 1);
      // No XML name holds a dollar sign.
      keys.set(site, count === 0 ? hint : `${hint}$${count + 1}`);
    }
    return keys;
  });

  readonly #ranks = lazy(() => new Map([...this.#keys().keys()].map((site, rank) => [site, rank])));

  static of(program: Program, type: ComplexType): SiteTable {
    return program.once(`sites ${program.idOf(type)}`, () => new SiteTable(program, type));
  }

  constructor(program: Program, type: ComplexType) {
    const hint = `${program.plan.nameOf(type)} sites`;
    this.declaration = new Declaration(
      { file: "sites", hint, kind: "constant", isGathered: true },
      (self) => code`const ${self} = /* @__PURE__ */ ${this.#definition(program)};`,
    );
  }

  /** Each row says how many lines it is after the one before, so that a new line moves no other. */
  #definition(program: Program): Code {
    const [first] = this.#keys().keys();
    const start = first?.location ?? program.plan.document.root.location;
    let last = start;
    const rows = [...this.#keys()].map(([{ name, location }, key]) => {
      const file = fileNameOf(location) === fileNameOf(last) ? undefined : fileNameOf(location);
      const lines = location.line - last.line;
      last = location;
      const row = name === key && !file ? lines : code`[${joined([lines, name, file])}]`;
      return code`${propertyKey(key)}: ${row},\n`;
    });
    const operands = joined([allSitesOf(program), fileNameOf(start), start.line]);
    return code`${rt.defineSites}(${operands}, {\n${joined(rows, "")}})`;
  }

  /** What follows the table to give the site's number. */
  memberFor(site: Site): Mention<Site> {
    const id = idOf(site);
    let mention = this.#mentions.get(id);
    if (!mention) {
      const spell = lazy(() => memberAccess(this.#keys().get(site)!));
      this.#mentions.set(id, (mention = new Mention(this.#gathering, site, spell)));
    }
    return mention;
  }

  /** A row of `RunRegions`. `previous` is the site of the row before. */
  regionFor(site: Site, bits: number, expected: string | undefined, previous?: Site): Mention {
    const known = (each: Site) => this.memberFor(each).item;
    const spell = () => {
      const keys = this.#keys();
      const isNext =
        previous && this.#ranks().get(known(site)) === this.#ranks().get(known(previous))! + 1;
      if (isNext && expected === undefined) return String(bits);
      const texts = [keys.get(known(site))!, ...(expected === undefined ? [] : [expected])];
      return `[${bits}, ${texts.map(quoted).join(", ")}]`;
    };
    const id = JSON.stringify([idOf(site), bits, expected, previous && idOf(previous)]);
    if (!this.#regions.has(id))
      this.#regions.set(id, new Mention(this.#gathering, known(site), spell));
    return this.#regions.get(id)!;
  }
}
