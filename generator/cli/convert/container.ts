/** Makes one output of the pieces that encoders give for several inputs, or for the parts of one. */
export interface Container {
  write(piece: Uint8Array): void;
  /** Comes before the first piece of each input. */
  startInput?(): void;
  end?(): void;
  /** Comes in the place of `end` after an error. */
  breakOff?(): void;
}

/** All that a container needs to go on with an output that an earlier run began. */
export interface ContainerState {
  readonly length: number;
  /** The container only ever adds to these. */
  readonly notes: string[];
}
