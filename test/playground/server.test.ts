import type { AddressInfo } from "node:net";
import { expect, it, onTestFinished } from "vitest";
import { serve } from "../../generator/playground/server.js";
import { runIn } from "../cli/in-process.js";

async function start(onError: (error: unknown) => void = () => {}): Promise<AddressInfo> {
  const site = new Map([
    ["index.html", async () => "page"],
    ["broken.js", () => Promise.reject(new Error("broken"))],
  ]);
  const server = await serve(site, 0, onError);
  onTestFinished(() => void server.close().closeAllConnections());
  return server.address() as AddressInfo;
}

it("serves the site's files and nothing else, on loopback", async () => {
  const errors: unknown[] = [];
  const { address, port } = await start((error) => errors.push(error));
  expect(address).toBe("127.0.0.1");
  const get = (path: string, method = "GET") =>
    fetch(`http://${address}:${port}/${path}`, { method });
  const page = await get("?from=bookmark");
  expect([page.headers.get("content-type"), await page.text()]).toEqual([
    "text/html; charset=utf-8",
    "page",
  ]);
  const others = [await get("package.json"), await get("", "POST"), await get("broken.js")];
  expect(others.map(({ status }) => status)).toEqual([404, 405, 500]);
  expect(errors).toEqual([new Error("broken")]);
});

it("refuses a port that is in use, or is none", async () => {
  const { port } = await start();
  expect(await runIn(".", `playground --port ${port}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`cannot listen on port ${port}: it is in use`),
  });
  expect((await runIn(".", "playground --port 70000")).stderr).toContain("from 0 to 65535");
});
