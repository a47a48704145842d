/** A bit position, or `NOTHING`. Failure is a plain number so that it costs no allocation. */
export type MaybePosition = number;

export const NOTHING = -1;
