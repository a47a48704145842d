import type { StreamSource } from "./intake.js";

/**
 * A TransformStream made from a function of streams. Its readable side pulls, because an ordinary
 * transformer that fails throws away the output that is still queued.
 */
export function transformStreamOf<Input, Output>(
  convert: (source: StreamSource<Input>) => AsyncIterator<Output>,
): TransformStream<Input, Output> {
  const passage = new TransformStream<Input, Input>();
  const outputs = convert(passage.readable);
  let isCancelled = false;
  const readable = new ReadableStream<Output>(
    {
      async pull(controller) {
        const next = await outputs.next();
        if (isCancelled) return;
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
      async cancel() {
        isCancelled = true;
        await outputs.return?.();
      },
    },
    { highWaterMark: 0 },
  );
  const transform: object = Object.defineProperty(passage, "readable", { value: readable });
  return transform as TransformStream<Input, Output>;
}
