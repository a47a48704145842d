/*
 * A patient identifier cross-reference manager, after IHE's PIX profile. In the folder above:
 *
 *   npx dfdlc generate -s hl7.dfdl.xsd -o generated --bundle
 *   node pix/manager.js [PORT]
 */
import { serve } from "../server.js";
import { mergePatients, registerPatient } from "./feed.js";
import { answerQuery } from "./query.js";

const handlers = new Map([
  ["ADT^A01", registerPatient],
  ["ADT^A04", registerPatient],
  ["ADT^A05", registerPatient],
  ["ADT^A08", registerPatient],
  ["ADT^A40", mergePatients],
  ["QBP^Q23", answerQuery],
]);

serve(Number(process.argv[2] ?? 2575), {
  accepted: "the messages of the PIX feed and query",
  handlerFor: ({ code, event }) => handlers.get(`${code}^${event}`),
});
