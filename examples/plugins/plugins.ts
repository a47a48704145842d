export { din66003 } from "./din-66003.js";
export { luhn } from "./luhn.js";
export { slip } from "./slip.js";
