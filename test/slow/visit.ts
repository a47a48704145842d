import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { chromium, chromiumFlags } from "./chromium.js";

/** Serves the files on the loopback address, opens the page, and returns what it posts. */
export async function visit(files: ReadonlyMap<string, Uint8Array | string>): Promise<unknown> {
  const server = createServer((request, response) => {
    if (request.method === "POST")
      return void json(request).then((report) => server.emit("report", report));
    const name = request.url!.slice(1);
    response.writeHead(files.has(name) ? 200 : 404, {
      "Content-Type": name.endsWith(".html") ? "text/html" : "text/javascript",
      "Content-Security-Policy": "default-src 'self'",
    });
    response.end(files.get(name));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/index.html`;
  const browser = spawn(chromium, [...chromiumFlags(), url], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  browser.stderr.resume();
  const closed = once(browser, "close");
  onTestFinished(async () => {
    browser.kill();
    server.closeAllConnections();
    server.close();
    await closed;
  });
  const failed = closed.then(() =>
    Promise.reject(new Error("the browser ended before the page reported")),
  );
  const [report] = await Promise.race([once(server, "report"), failed]);
  return report;
}
