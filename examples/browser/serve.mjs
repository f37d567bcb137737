// Bundles the page and serves it on this machine: `npm run start:browser`.

import { buildSync } from "esbuild";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; base-uri 'none'";

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

/** Listens on a free port. */
export async function serve() {
  const { outputFiles } = buildSync({
    entryPoints: [beside("main.ts")],
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  const files = new Map([
    ["/", ["text/html", readFileSync(beside("index.html"))]],
    ["/style.css", ["text/css", readFileSync(beside("style.css"))]],
    ["/main.js", ["text/javascript", outputFiles[0].contents]],
  ]);
  const server = createServer((request, response) => {
    const [type, body] = files.get(request.url.split("?")[0]) ?? [];
    if (!type) return void response.writeHead(404).end();
    response.writeHead(200, {
      "Content-Type": `${type}; charset=utf-8`,
      "Content-Security-Policy": POLICY,
    });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { server, url: `http://127.0.0.1:${server.address().port}/` };
}

if (process.argv[1] === beside("serve.mjs")) console.log(`Open ${(await serve()).url}`);
