import { printerJobs } from "./printer-jobs.js";
import { takeJobs } from "./take-jobs.js";

takeJobs(printerJobs);
