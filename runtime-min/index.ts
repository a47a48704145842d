/* Every runtime export, for the generator. Generated modules import single files instead. */
export * from "./calendars/index.js";
export * from "./charsets/index.js";
export * from "./errors.js";
export * from "./expressions/index.js";
export * from "./infoset/index.js";
export * from "./layers/index.js";
export * from "./numbers/index.js";
export * from "./text/literal.js";
export * from "./values/simple-types.js";
