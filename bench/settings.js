/** What run.js tells the processes that it starts: `quick`, `reuseDaffodil` and `scratch`. */
export const settings = JSON.parse(process.env.DFDLC_BENCH ?? "{}");

/** A size of data in bytes. A quick run takes a tenth. */
export const megabytes = (count) => count * (settings.quick ? 1e5 : 1e6);
