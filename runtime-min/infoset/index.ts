export * from "./description.js";
export * from "./facets.js";
