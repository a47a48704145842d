export type { Builders, ColumnOutput } from "./column-output.js";
export * from "./column-cursor.js";
export * from "./fields.js";
export * from "./csv-converter.js";
