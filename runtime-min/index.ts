/* Every runtime export, for the generator. Generated modules import single files instead. */
export * from "./errors.js";
export * from "./text/literal.js";
export * from "./values/simple-types.js";
