import { parserJobs } from "./parser-jobs.js";
import { takeJobs } from "./take-jobs.js";

takeJobs(parserJobs);
