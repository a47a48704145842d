import { updateManifest } from "./update.js";

await updateManifest().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
