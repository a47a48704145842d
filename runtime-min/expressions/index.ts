export * from "../values/compare.js";
export * from "../values/decimal.js";
export * from "../values/floating-text.js";
export * from "../values/hex.js";
export * from "../values/lexical.js";
