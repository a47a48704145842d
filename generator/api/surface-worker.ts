import { parentPort } from "node:worker_threads";
import { printSurfaceFile } from "../modules/structures.js";
import type { SurfaceFile } from "../modules/surface-files.js";

/* The other end of surface-thread.ts. It answers in the order of the questions. */

parentPort!.on("message", (file: SurfaceFile) => parentPort!.postMessage(printSurfaceFile(file)));
