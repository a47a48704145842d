import { sampleBytes } from "../peers/samples-reference.js";
import { manyDocuments, Random, recordsUpTo } from "./random.js";

/** Data for schemas/samples.dfdl.xsd. No byte has all of its high bits set, so no float is NaN. */
export function samples(sizeInBytes) {
  const random = new Random(11);
  const sample = () => random.bytes(sampleBytes).map((byte) => byte & 0xbf);
  return manyDocuments(recordsUpTo(sizeInBytes, sample));
}
