export * from "./column-cursor.js";
export * from "./fields.js";
