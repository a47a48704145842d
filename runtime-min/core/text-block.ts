/** Text that was decoded ahead, and the bytes that it is from. See `decodeText`. */
export class TextBlock {
  text = "";
  /** Undefined once the bytes have changed. */
  charset: object | undefined;
  start = 0;
  end = 0;
  /** The bytes that are each one character. */
  windowStart = 0;
  windowEnd = 0;
  /** In the window, a byte's index less this is its character's index in the text. */
  origin = 0;
  /** Only its ASCII characters are right. */
  isOutline = false;
}
