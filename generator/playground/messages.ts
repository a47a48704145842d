/* How the page asks a worker for a job. Each job is given all that it needs, so a worker can be
   ended and replaced at any time. */

export type Jobs = Readonly<Record<string, (input: never) => Promise<unknown>>>;

export interface Request {
  readonly job: string;
  readonly input: unknown;
}

export type Reply = { readonly result: unknown } | { readonly failure: string };

/** What the site's other scripts put in the global `dfdlcSite`. The workers are source text. */
export interface SiteParts {
  readonly parser: string;
  readonly printer: string;
  /** JSON. */
  readonly examples: string;
}
