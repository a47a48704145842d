export interface ResolvedFile {
  /** What `read` takes, and what diagnostics call the file. */
  readonly name: string;
  /** The same for every name of one file, so that it is included once. The default is `name`. */
  readonly identity?: string;
}

/** The compiler's only way to files. */
export interface Host {
  /**
   * The file at a path, or undefined if there is none. `from` is a folder if it ends in "/", and
   * otherwise a file that stands for its folder. The path then starts in that folder, even if it
   * begins with "/".
   */
  resolve(path: string, from?: string): ResolvedFile | undefined;
  /** Text, or bytes in the encoding that they declare. Throws if the file cannot be read. */
  read(name: string): string | Uint8Array;
}
