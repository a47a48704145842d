import { DfdlError, quote } from "../../runtime-min/core/errors.js";
import { words } from "./names.js";
import { suggestion } from "./suggestion.js";
import { defaultTunables, type Tunables } from "./tunables.js";

type Setting = string | number | boolean;

/** Daffodil's tunables that size its buffers or pace its work, and so cannot change a result. */
const ignoredTunables = words(`
  allowBigIntegerBits
  blobChunkSizeInBytes defaultInitialRegexMatchLimitInChars errorOnUnsupportedJavaVersion
  generatedNamespacePrefixStem infosetWalkerMode infosetWalkerSkipMax infosetWalkerSkipMin
  initialElementOccurrencesHint initialRegexMatchLimitInCharacters inputFileMemoryMapLowThreshold
  maxByteArrayOutputStreamBufferSizeInBytes maxDataDumpSizeInBytes maxFieldContentLengthInBytes
  maxLengthForVariableLengthDelimiterDisplay outputStreamChunkSizeInBytes readerByteBufferSize
  releaseUnneededInfoset saxUnparseEventBatchSize tempFilePath unparseSuspensionWaitOld
  unparseSuspensionWaitYoung`);

const choices: { readonly [Name in keyof Tunables]?: readonly Tunables[Name][] } = {
  defaultEmptyElementParsePolicy: ["treatAsEmpty", "treatAsAbsent"],
  invalidRestrictionPolicy: ["error", "ignore", "validate"],
  parseUnparsePolicy: ["fromRoot", "both", "parseOnly", "unparseOnly"],
  unqualifiedPathStepPolicy: ["noNamespace", "defaultNamespace", "preferDefaultNamespace"],
};

/** Other integers are sizes and counts, which are at least 1. */
const integerRanges: { readonly [Name in keyof Tunables]?: readonly [number, number] } = {
  minBinaryDecimalVirtualPoint: [-(2 ** 31), -1],
  // Numbers that a double holds are read without counting.
  maxNumberDigits: [20, Number.MAX_SAFE_INTEGER],
  minValidYear: [-(2 ** 31), 2 ** 31 - 1],
  maxValidYear: [-(2 ** 31), 2 ** 31 - 1],
};

function isTunable(name: string): name is keyof Tunables {
  return Object.hasOwn(defaultTunables, name);
}

function readSetting(name: keyof Tunables, given: Setting): Setting {
  const text = String(given).trim();
  const refuse = (expected: string): never => {
    throw new DfdlError("schema", `tunable ${name} is ${quote(text)} but must be ${expected}`);
  };
  if (typeof defaultTunables[name] === "boolean") {
    return /^(true|false|1|0)$/.test(text) ? /true|1/.test(text) : refuse("true or false");
  }
  if (typeof defaultTunables[name] === "number") {
    const [min, max] = integerRanges[name] ?? [1, Number.MAX_SAFE_INTEGER];
    const value = /^[+-]?\d+$/.test(text) ? Number(text) : NaN;
    return value >= min && value <= max ? value : refuse(`an integer from ${min} to ${max}`);
  }
  const allowed: readonly Setting[] | undefined = choices[name];
  if (!allowed) return words(text).join(" ");
  return allowed.includes(text) ? text : refuse(`one of: ${allowed.join(", ")}`);
}

/** The defaults with the given settings checked and applied. Values may be given as text. */
export function readTunables(given: Readonly<Record<string, Setting>>): Tunables {
  const settings: Record<string, Setting> = {};
  for (const [name, value] of Object.entries(given)) {
    if (isTunable(name)) settings[name] = readSetting(name, value);
    else if (!ignoredTunables.includes(name)) {
      const hint = suggestion(name, [...Object.keys(defaultTunables), ...ignoredTunables]);
      throw new DfdlError("schema", `there is no tunable ${quote(name)}${hint}`);
    }
  }
  return { ...defaultTunables, ...settings };
}
