import { arrowStreamEnd } from "../../../runtime-min/columns/arrow-stream.js";
import type { Output } from "../output.js";
import { joinParquet } from "./parquet/joined-file.js";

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

/** The start of a message that never comes. Without it, a reader takes a cut stream for a whole one. */
const brokenMessage = Uint8Array.of(0xff, 0xff, 0xff, 0xff, 8, 0, 0, 0, 0);

/** Daffodil puts a NUL between infosets. */
function joinInfosets(output: Output, { length }: ContainerState): Container {
  let [hasText, isOwed] = [length > 0, false];
  return {
    startInput: () => void (isOwed = hasText),
    write(piece) {
      if (isOwed) output.write("\0");
      output.write(piece);
      [hasText, isOwed] = [true, false];
    },
  };
}

export function openContainer(
  type: string,
  output: Output,
  state: ContainerState = { length: 0, notes: [] },
): Container {
  if (type === "xml" || type === "json") return joinInfosets(output, state);
  if (type === "parquet") return joinParquet(output, state);
  const write = (piece: Uint8Array) => output.write(piece);
  if (type !== "arrow") return { write };
  return { write, end: () => write(arrowStreamEnd), breakOff: () => write(brokenMessage) };
}

/** Runs `work`, and ends the container as that ends. */
export async function filling<T>(container: Container, work: () => Promise<T>): Promise<T> {
  const result = await work().catch((error: unknown) => {
    container.breakOff?.();
    throw error;
  });
  container.end?.();
  return result;
}
