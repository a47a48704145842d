import { builtinModules } from "node:module";
import js from "@eslint/js";
import tseslint from "typescript-eslint";

const templateFolders = [
  "code",
  "context",
  "expressions",
  "sinks",
  "framing",
  "values",
  "fast-paths",
  "structure",
  "streaming",
  "api",
];

/** The pipeline, in order. A stage may import only from those before it. */
const stages = [
  "runtime-min",
  "generator/diagnostics",
  "generator/host",
  "generator/xml",
  "generator/syntax",
  "generator/schema",
  "generator/codecs",
  "generator/copybook",
  "generator/terms",
  "generator/expressions",
  "generator/analysis",
  ...templateFolders.map((folder) => `templates/${folder}`),
  "generator/modules",
  "generator/compiler",
  "generator/explain",
  "generator/api",
  "generator/bundlers",
  "generator/tdml",
  "generator/playground",
  "generator/lsp",
  "generator/vscode",
  "generator/cli",
];

const stageOrder = stages.slice(0, -1).map((stage, index) => {
  // A folder with the same parent is named without it.
  const parent = stage.replace(/[^/]*$/, "");
  const later = stages
    .slice(index + 1)
    .map((name) => (name.startsWith(parent) ? name.slice(parent.length) : name));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${later.join("|")})/`,
      message: "A stage imports only from earlier stages.",
    },
  ];
  if (stage === "runtime-min") {
    patterns.push({ regex: "^[^.]", message: "The runtime has no dependencies." });
  }
  return { files: [`${stage}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
});

const coreStandsAlone = {
  files: ["runtime-min/core/**"],
  rules: {
    "no-restricted-imports": [
      "error",
      { patterns: [{ regex: "^(?!\\./[^/]+$)", message: "The core imports no library." }] },
    ],
  },
};

/** From XML to printed modules and explanations, the compiler also runs in a browser. */
const portableStages = stages.slice(0, stages.indexOf("generator/explain") + 1);

/** What the front doors do with printed modules. */
const nodeOnlyFiles = ["bundle", "load"].map((name) => `generator/modules/${name}.ts`);

const message = "The compiler uses no API of Node.js. Files come through its host.";
const nodeModule = `/^(node:|(${builtinModules.filter((name) => !name.includes("/")).join("|")})($|\\x2f))/`;
const nodeGlobals = ["Buffer", "process", "require", "global", "setImmediate", "__dirname"];

const portability = {
  files: portableStages.map((stage) => `${stage}/**`),
  ignores: nodeOnlyFiles,
  rules: {
    "no-restricted-globals": ["error", ...nodeGlobals.map((name) => ({ name, message }))],
    "no-restricted-syntax": [
      "error",
      { selector: `[source.value=${nodeModule}]`, message },
      { selector: "MetaProperty[meta.name='import']", message },
    ],
  },
};

export default tseslint.config(
  { ignores: ["dist", "**/*.generated.ts"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      "no-undef": "off",
      // Babel 7 refuses a `declare` field, so the runtime puts such fields in a merged interface.
      "@typescript-eslint/no-unsafe-declaration-merging": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["generated-fixtures/**"],
    ignores: ["generated-fixtures/runtime/**"],
    rules: {
      // A schema's patterns match control characters on purpose.
      "no-control-regex": "off",
      // A cursor takes a generator also where the schema gives it nothing to wait for.
      "require-yield": "off",
    },
  },
  ...stageOrder,
  portability,
  coreStandsAlone,
);
