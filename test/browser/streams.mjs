// Streams on the body of a `fetch`, in Chromium. After a build: node test/browser/streams.mjs

/* global app */

import { decodeStream } from "cereal-ts/stream";
import { buildSync } from "esbuild";
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { KINDS, Reading, encode } from "./stream-page.mjs";

const sensor = { name: "Küche" };
const READINGS = [20, 21, 22].map((heat) => ({ sensor, heat }));

/** Sends a reading only when the page has asked for it, with half of the next. `end` follows the last. */
async function serveReadings(end) {
  let sendNext;
  let closed;
  const server = createServer(async (request, response) => {
    const [path, kind] = request.url.split("?");
    if (path === "/readings") {
      const chunks = [];
      for await (const chunk of encode(kind, [...READINGS, READINGS[0]])) chunks.push(chunk);
      const bytes = Buffer.concat(chunks);
      const sizes = chunks.slice(-READINGS.length).map(({ length }) => length);
      let sent = 0;
      sendNext = () => {
        if (response.writableEnded) return;
        if (sizes.length === 0) return end(response, bytes.subarray(sent));
        const cut = bytes.length - sizes.reduce((sum, size) => sum + size) + (sizes.shift() >> 1);
        response.write(bytes.subarray(sent, (sent = cut)));
      };
      closed = once(response, "close");
      response.writeHead(200, { "Content-Type": "application/octet-stream" });
      sendNext();
    } else if (path === "/upload") {
      const [format, options] = KINDS[kind];
      const values = [];
      for await (const value of decodeStream(format, request, Reading, options)) values.push(value);
      response.end(JSON.stringify(values));
    } else {
      if (path === "/next") sendNext();
      response.writeHead(200, { "Content-Type": "text/html" }).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { server, closed: () => closed };
}

/** Registers the tests. Each starts a server of its own. */
export function testStreams(browser) {
  const { outputFiles } = buildSync({
    entryPoints: [fileURLToPath(new URL("stream-page.mjs", import.meta.url))],
    bundle: true,
    globalName: "app",
    footer: { js: "window.app = app;" },
    write: false,
  });

  function inPage(name, end, body) {
    test(name, { timeout: 60_000 }, async (context) => {
      const { server, closed } = await serveReadings(end);
      const page = await browser.newPage();
      context.after(async () => {
        await page.close();
        server.close().closeAllConnections();
      });
      await page.addInitScript(outputFiles[0].text);
      await page.goto(`http://127.0.0.1:${server.address().port}/`);
      await body(page, closed);
    });
  }

  const read = (page, ...args) => page.evaluate((args) => app.read(...args), args);
  const finish = (response, rest) => response.end(rest);

  for (const kind of Object.keys(KINDS)) {
    inPage(`${kind}: each value comes while the response is open`, finish, async (page) => {
      assert.deepEqual(await read(page, kind, 5), {
        readings: [...READINGS, READINGS[0]],
        sensors: kind === "oneArchive" ? 1 : 4,
        error: undefined,
        isLocked: false,
      });
      const echo = await page.evaluate((args) => app.upload(...args), [kind, READINGS]);
      assert.deepEqual(echo, READINGS);
    });
  }

  inPage("leaving the loop ends the request", finish, async (page, closed) => {
    const { readings, isLocked } = await read(page, "binary", 1);
    assert.deepEqual([readings.length, isLocked], [1, false]);
    await closed();
  });

  const ENDS = { truncated: (response) => response.end(), io: (response) => response.destroy() };
  for (const [code, end] of Object.entries(ENDS)) {
    inPage(`a response that stops inside a value is ${code}`, end, async (page) => {
      const { readings, error } = await read(page, "jsonLines", 5);
      assert.deepEqual([readings, error], [READINGS, { code, path: "[3]" }]);
    });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    args: ["--disable-gpu", "--disable-background-networking", "--disable-component-update"],
  });
  after(() => browser.close());
  testStreams(browser);
}
