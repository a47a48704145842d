/*
 * Receives HL7 ADT messages over MLLP on loopback, prints a line for each, and acknowledges it.
 *
 *   npx dfdlc generate -s hl7.dfdl.xsd -o generated --bundle
 *   node listener.js [PORT]
 */
import { serve } from "./server.js";

/** The application. A real one stores the message here, before it is acknowledged. */
function admit({ MSH, segment }) {
  const patient = segment.find((each) => each.$case === "PID")?.PID;
  const id = patient?.identifiers?.identifier.find((each) => each?.id)?.id;
  if (!id) return { grade: "E", isReceived: true, text: "the patient has no identifier" };
  const ward = segment.find((each) => each.$case === "PV1")?.PV1.location?.ward;
  console.log(JSON.stringify({ event: MSH.type.event, id, ward }));
  return { grade: "A", isReceived: true };
}

serve(Number(process.argv[2] ?? 2575), {
  accepted: "ADT messages",
  handlerFor: ({ code }) => (code === "ADT" ? admit : undefined),
});
