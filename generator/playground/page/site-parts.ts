import type { SiteParts } from "../messages.js";
import { create } from "./elements.js";

/*
 * The large parts of the site come as scripts that only hold text. So the page also works when it
 * is opened as a file, and its workers come under its own policy, which allows no connection.
 */

const parts: Partial<SiteParts> = {};
Object.assign(globalThis, { dfdlcSite: parts });

const loading = new Map<keyof SiteParts, Promise<string>>();

export function loadPart(name: keyof SiteParts): Promise<string> {
  const load = () =>
    new Promise<string>((resolve, reject) => {
      const onload = () => resolve(parts[name]!);
      const onerror = () => {
        loading.delete(name);
        reject(new Error(`${name}.js did not load. Is dfdlc playground still running?`));
      };
      document.head.append(create("script", { src: `${name}.js`, onload, onerror }));
    });
  if (!loading.has(name)) loading.set(name, load());
  return loading.get(name)!;
}
