import { arrowStreamEnd } from "../../../runtime-min/columns/arrow-stream.js";
import type { Output } from "../output.js";
import type { Container, ContainerState } from "./container.js";
import { joinParquet } from "./parquet/joined-file.js";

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
