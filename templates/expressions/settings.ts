import { hasEbcdicLineFeed } from "../../runtime-min/charsets/ebcdic.js";
import { isUnlikeDaffodil } from "../../runtime-min/charsets/like-daffodil.js";
import type { Recipe } from "../../generator/analysis/plan/formats/recipe.js";
import type { RuntimeName } from "../../generator/codecs/plan.js";
import { heldType, type ValueType } from "../../generator/schema/value-type.js";
import type {
  Codec,
  DelimiterSetting,
  Encoding,
  Framing,
  Setting,
  TextRepresentation,
} from "../../generator/terms/term.js";
import {
  code,
  Declaration,
  Imported,
  joined,
  Local,
  rt,
  runtimeType,
  verbatim,
  type Code,
  type Operand,
} from "../code/code.js";
import { literal } from "../code/literals.js";
import { lastNameIn, wordsOfLiteral } from "../code/names.js";
import { nameOfTerm, type Place } from "../context/place.js";
import type { Program } from "../context/program.js";
import { typedOf } from "./context.js";
import { evaluate } from "./expressions.js";
import { printOperation } from "./operations.js";
import {
  decoderOf,
  plainEscapeScanner,
  plainPadding,
  readsPlainText,
  spelledDelimiter,
} from "./plain-text.js";

/* What is built from properties: once if they are constants, else whenever their values change. */

const variableScope = new Local("scope");

/** A local that depends on variables alone. */
class Derived extends Local {
  /** Its value in terms of `variableScope`. */
  readonly derivation: Operand;

  constructor(hint: string, derivation: Operand) {
    super(hint);
    this.derivation = derivation;
  }
}

/** The cache of what `factory` makes of operands that depend on variables alone. Terms share it. */
function cacheOf(
  place: Place,
  hint: string,
  factory: Operand,
  operands: readonly Operand[],
): Declaration {
  const list = code`(${variableScope}) => [${joined(operands)}] as const`;
  return place.built(`${hint}For`, code`${rt.byVariables}(${factory}, ${list})`);
}

function derived(
  place: Place,
  hint: string,
  derivation: Operand,
  cache: () => Declaration,
): Derived {
  const local = new Derived(hint, derivation);
  place.out.lazyLine(local, () => {
    const where = place.unparses ? undefined : code`, ${place.site()}, ${place.here}`;
    return code`const ${local} = ${cache()}(${place.state}${where});`;
  });
  return local;
}

export function settingOf(place: Place, setting: Setting): Operand {
  if (typeof setting === "string") return setting;
  if (place.plan.fast.isCached(place.frame.instance, setting, place.direction)) {
    const { property } = setting;
    const value = printOperation(place.program, variableScope, typedOf(place, setting), () => 0);
    return derived(place, property, value, () => cacheOf(place, property, code`String`, [value]));
  }
  // Even a literal result is not checked until it is used.
  const value = evaluate(place, setting, setting.property);
  return typeof value === "string" ? code`${value}` : value;
}

/** Literals and what is declared or imported are constant. Locals and other code are not. */
export function isConstant(operand: Operand): boolean {
  return (
    typeof operand !== "object" || operand instanceof Declaration || operand instanceof Imported
  );
}

/** These cost less than looking up what they gave before. */
const plainChecks: readonly Operand[] = [rt.isLittleEndian, rt.isIbm390Float];

/** Only an unparser needs these, as operands of one call. */
const usedOnTheSpot: readonly Operand[] = [rt.fillByteOf, rt.newLineOf];

/** `hint` is for a local, and `name` for a constant. */
function built(
  place: Place,
  hint: string,
  type: Code,
  factory: Code | Imported,
  operands: readonly Operand[],
  name = hint,
): Operand {
  const { program } = place;
  if (operands.every(isConstant)) return place.built(name, code`${factory}(${joined(operands)})`);
  const inVariables = operands.map((each) =>
    each instanceof Derived ? each.derivation : isConstant(each) ? each : undefined,
  );
  if (inVariables.every((each) => each !== undefined)) {
    const cache = cacheOf(place, name, factory, inVariables);
    if (usedOnTheSpot.includes(factory)) return code`${cache}(${place.state})`;
    return derived(place, hint, code`${cache}(${variableScope})`, () => cache);
  }
  if (plainChecks.includes(factory)) {
    return place.fallible(hint, type, code`${factory}(${joined(operands)})`);
  }
  const cached = program.once(
    `${hint} ${program.idOf(place.term)}`,
    () =>
      new Declaration(
        {
          file: "formats",
          hint: `${nameOfTerm(place.frame, place.term)} ${hint}For`,
          kind: "constant",
        },
        (self) => code`const ${self} = /* @__PURE__ */ ${rt.memoized}(${factory});`,
      ),
  );
  return place.fallible(hint, type, code`${cached}(${joined(operands)})`);
}

function typeNamed(name: string): Code {
  return code`${runtimeType(name)}`;
}

function pluginCharsets({ program }: Place): Declaration {
  const own = program.options.plugins
    .filter(({ kind }) => kind === "charset")
    .map((each) => new Imported(each));
  const type = code`${runtimeType("Charset")}[]`;
  return program.constant("pluginCharsets", code`[${joined(own)}]`, type);
}

function namedCharset(place: Place, encoding: Encoding): Operand {
  if (encoding.charset) return decoderOf(place, encoding.charset);
  const operands = [settingOf(place, encoding.name), encoding.utf16Width, pluginCharsets(place)];
  return built(place, "charset", typeNamed("Charset"), rt.charsetNamed, operands);
}

export function charsetOf(place: Place, encoding: Encoding): Operand {
  let charset = namedCharset(place, encoding);
  if (!place.plan.tunables.daffodilCompatibility) return charset;
  const known = encoding.charset;
  if (!known || isUnlikeDaffodil(known)) {
    charset = built(place, "unitCharset", typeNamed("Charset"), rt.withDaffodilSurrogates, [
      charset,
    ]);
  }
  if (!place.unparses || (known && !hasEbcdicLineFeed(known))) return charset;
  return built(place, "outputCharset", typeNamed("Charset"), rt.withDaffodilLineFeed, [charset]);
}

const roleHints = { ending: "terminator", literal: "nilValue" } as const;

export function delimiterOf(place: Place, setting: DelimiterSetting): Operand {
  const { role, text, encoding, ignoreCase } = setting;
  const hint = role === "ending" || role === "literal" ? roleHints[role] : role;
  const words = typeof text === "string" ? wordsOfLiteral(text) : lastNameIn(text.source.text);
  const name = words.toLowerCase().endsWith(hint) ? words : `${words} ${hint}`.trim();
  if (readsPlainText(place)) return place.built(`spelled ${name}`, spelledDelimiter(setting));
  const operands = [role, settingOf(place, text), charsetOf(place, encoding), ignoreCase];
  return built(place, hint, typeNamed("Delimiter"), rt.makeDelimiter, operands, name);
}

/** dfdl:outputNewLine as the characters to write. */
export function newLineFor(place: Place, { newLine }: DelimiterSetting): Operand {
  if (newLine === "") return "";
  return built(place, "newLine", code`string`, rt.newLineOf, [settingOf(place, newLine)]);
}

export function paddingOf(
  place: Place,
  { padCharacter: character, encoding }: Pick<TextRepresentation, "padCharacter" | "encoding">,
  charset: Operand,
  hint = "padding",
): Operand {
  const name = `${wordsOfLiteral(character)} ${hint}`.trim();
  if (readsPlainText(place)) return plainPadding(place, name, character, encoding.charset!);
  return built(place, hint, typeNamed("Padding"), rt.makePadding, [character, charset], name);
}

export function fillByteFor(place: Place, { fill }: Framing): Operand {
  if (typeof fill === "number") return fill;
  return built(place, "fillByte", code`number`, rt.fillByteOf, [
    fill.literal,
    charsetOf(place, fill.encoding),
  ]);
}

const genericCodecs: readonly RuntimeName[] = [
  "standardNumberCodec",
  "radixNumberCodec",
  "zonedNumberCodec",
  "zonedByEncodingCodec",
];

/** Those that make a `QuickCodec`. */
const quickCodecs: readonly RuntimeName[] = [
  "standardNumberCodec",
  "zonedNumberCodec",
  "patternCalendarCodec",
  "wordedCalendarCodec",
];

export function isQuick({ factory }: Codec): boolean {
  return quickCodecs.includes(factory);
}

/** The half of a codec that one direction needs. */
function halfCodec(place: Place, recipe: Recipe, { primitive }: ValueType): Operand {
  const { factory, format, constants = [], parts = [] } = recipe;
  const operands = [literal(format), ...constants.map(literal), ...parts.map((each) => rt[each])];
  const name = `${primitive}${place.unparses ? "Printer" : "Parser"}`;
  return place.built(name, code`${rt[factory]}(${joined(operands)})`);
}

export function codecOf(place: Place, codec: Codec, type: ValueType): Operand {
  const recipe = place.plan.formats.recipe(codec, place.direction);
  if (recipe) return halfCodec(place, recipe, type);
  const { factory, format, settings } = codec;
  const held = verbatim(heldType(type));
  const plain = place.constant(
    `${type.primitive}Format`,
    literal(format),
    code`Parameters<typeof ${rt[factory]}>[0]`,
  );
  const maker = genericCodecs.includes(factory) ? code`${rt[factory]}<${held}>` : rt[factory];
  const operands = [plain, ...settings.map((each) => settingOf(place, each))];
  if (factory === "zonedByEncodingCodec") operands.push(pluginCharsets(place));
  const textCodec = isQuick(codec) ? "QuickCodec" : "TextCodec";
  return built(
    place,
    `${type.primitive}Codec`,
    code`${runtimeType(factory === "epochCalendarCodec" ? "EpochCodec" : textCodec)}<${held}>`,
    maker,
    operands,
  );
}

export function escapeSchemeOf(
  place: Place,
  { escape, encoding }: Pick<TextRepresentation, "escape" | "encoding">,
  charset: Operand,
): Operand {
  const { factory, options, settings } = escape!;
  const hint = "endsField" in (options as object) ? "strictEscape" : "escape";
  if (readsPlainText(place)) {
    return place.built(`${hint}Scanner`, plainEscapeScanner(place, escape!, encoding.charset!));
  }
  const plain = place.constant(`${hint}Options`, literal(options));
  const operands = [plain, charset, ...settings.map((each) => settingOf(place, each))];
  return built(place, `${hint}Scheme`, typeNamed("EscapeScheme"), rt[factory], operands);
}

/** Whether dfdl:byteOrder is littleEndian: a boolean, or a name. */
export function littleEndianOf(
  place: Place,
  byteOrder: Setting,
  leastSignificantBitFirst: boolean,
): Operand {
  if (typeof byteOrder === "string") return byteOrder === "littleEndian";
  const operands = [settingOf(place, byteOrder), leastSignificantBitFirst];
  return built(place, "littleEndian", code`boolean`, rt.isLittleEndian, operands);
}

/** The scope of the outermost element, and of the content of one with a specified length. */
export function noDelimiters(program: Program): Declaration {
  return program.built("noDelimiters", code`new ${rt.DelimiterScope}()`);
}

/** The place with one more delimiter in scope. */
export function withDelimiter(place: Place, delimiter: Operand, hint = "delimiters"): Place {
  const scope = code`${place.scope}.with(${delimiter})`;
  if (isConstant(place.scope) && isConstant(delimiter)) {
    return place.with({ scope: place.built(hint, scope) });
  }
  return place.with({ scope: place.out.constant(hint, scope) });
}

/** Whether a delimiter or the end of the data is at a position. */
export function endsAt({ plan, state, scope }: Place, position: Operand): Code {
  if (!plan.formats.hasDelimiters()) return code`${rt.isAtLimit}(${state}, ${position})`;
  return code`${rt.endsAt}(${state}, ${position}, ${scope})`;
}
