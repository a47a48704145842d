import type { Linkage } from "./linkage.js";
import type { SourceFiles, SourceOptions } from "./module-files.js";
import { printSurfaceFile } from "./structures.js";
import { printFilesWith } from "./surface-files.js";

/** A module as TypeScript files. Importing this loads ts-morph and the runtime's manifest. */
export function printSourceFiles(linkage: Linkage, options: SourceOptions): SourceFiles {
  return printFilesWith(printSurfaceFile, linkage, options);
}
