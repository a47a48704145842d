import { delimiter, join } from "node:path";

const fromBench = (path: string) => import(new URL(`../../../bench/${path}`, import.meta.url).href);
const { fetchJars } = await fromBench("daffodil/install.js");

/** Kept between runs, and ignored by git. */
export const cacheFolder: string = (await fromBench("places.js")).cacheFolder;

/** A JVM that lives for a minute gains nothing from its optimising compiler. */
export const jvmFlags = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"];

/** The folder into which Maven has fetched the project's dependencies. */
export function jarsOf(engine: string, project: string): string {
  const folder = join(cacheFolder, engine, "jars");
  fetchJars(project, folder);
  return folder;
}

export const classPathOf = (jars: string, ...others: string[]) => [
  "-cp",
  [join(jars, "*"), ...others].join(delimiter),
];
