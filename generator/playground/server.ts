import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { extname } from "node:path";
import type { Site } from "./site.js";

const mediaTypes: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
};

/** Serves a site's own files, and no others, on the loopback address. Throws if it cannot listen. */
export async function serve(
  site: Site,
  port: number,
  onError: (error: unknown) => void,
): Promise<Server> {
  const server = createServer(({ method, url = "/" }, response) => {
    const name = url.slice(1).replace(/\?.*/s, "") || "index.html";
    const send = (status: number, text: string, type = "text/plain") => {
      const headers = { "Content-Type": `${type}; charset=utf-8`, "Cache-Control": "no-cache" };
      response.writeHead(status, { ...headers, Allow: "GET, HEAD" }).end(text);
    };
    const make = site.get(name);
    if (method !== "GET" && method !== "HEAD") return send(405, "Nothing can be uploaded.\n");
    if (!make) return send(404, "There is no such file.\n");
    make().then(
      (text) => send(200, text, mediaTypes[extname(name)]),
      (error: unknown) => {
        send(500, "The file cannot be made.\n");
        onError(error);
      },
    );
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server;
}
