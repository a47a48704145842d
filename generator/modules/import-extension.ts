/** How one TypeScript file names another. */
export type ImportExtension = "js" | "ts" | "none";

/** The specifier of a TypeScript file, from its path without an extension. */
export function withExtension(path: string, extension: ImportExtension = "js"): string {
  return extension === "none" ? path : `${path}.${extension}`;
}
