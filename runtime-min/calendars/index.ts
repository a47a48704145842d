export * from "./calendar-value.js";
export * from "./gregorian.js";
