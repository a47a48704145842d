import { firstCharacters } from "./code-units.js";
import { singleByteCharset } from "./single-byte.js";

export const asciiCharset = /* @__PURE__ */ singleByteCharset(
  "US-ASCII",
  /* @__PURE__ */ firstCharacters(0x80),
);

export const latin1Charset = /* @__PURE__ */ singleByteCharset(
  "ISO-8859-1",
  /* @__PURE__ */ firstCharacters(0x100),
);
