import js from "@eslint/js";
import tseslint from "typescript-eslint";

/** The pipeline, in order. A stage may import only from those before it. */
const stages = [
  "runtime-min",
  "generator/diagnostics",
  "generator/xml",
  "generator/syntax",
  "generator/schema",
  "generator/codecs",
  "generator/terms",
  "generator/expressions",
  "generator/analysis",
  "templates",
  "generator/modules",
  "generator/explain",
  "generator/api",
  "generator/bundlers",
  "generator/tdml",
  "generator/cli",
];

const stageOrder = stages.slice(0, -1).map((stage, index) => {
  const later = stages.slice(index + 1).map((name) => name.replace("generator/", ""));
  const patterns = [
    {
      regex: `^(\\.\\./)+(generator/)?(${later.join("|")})/`,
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

export default tseslint.config(
  { ignores: ["dist"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { "no-undef": "off" } },
  {
    files: ["generated-fixtures/**"],
    ignores: ["generated-fixtures/runtime/**"],
    rules: {
      // A schema's patterns match control characters on purpose.
      "no-control-regex": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  ...stageOrder,
  coreStandsAlone,
);
