// Bundles the pages and serves them on this machine: `npm run start:browser`.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { basename, extname } from "node:path";
import { beside, bundle, installBoard } from "./bundle.mjs";

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; base-uri 'none'";
const TYPES = { "": "text/html", ".css": "text/css", ".js": "text/javascript" };

function scripts(folder, entry) {
  const { outputFiles } = bundle(beside(`.${folder}${entry}`));
  return outputFiles.map(({ path, contents }) => [folder + basename(path), contents]);
}

async function boardPage() {
  const outfile = beside("board/build/server.cjs");
  const forNode = { platform: "node", format: "cjs", splitting: false, outdir: undefined };
  bundle(beside("board/server.tsx"), { ...forNode, outfile, write: true });
  const markup = await createRequire(import.meta.url)(outfile).render();
  return readFileSync(beside("board/index.html"), "utf8").replace("<main>", `<main>${markup}`);
}

/** Listens on a free port. */
export async function serve() {
  installBoard();
  const files = new Map([
    ["/", readFileSync(beside("index.html"))],
    ["/style.css", readFileSync(beside("style.css"))],
    ...scripts("/", "main.ts"),
    ["/board/", await boardPage()],
    ...scripts("/board/", "client.tsx"),
  ]);
  const server = createServer((request, response) => {
    const [path] = request.url.split("?");
    if (!files.has(path)) return void response.writeHead(404).end();
    response.writeHead(200, {
      "Content-Type": `${TYPES[extname(path)]}; charset=utf-8`,
      "Content-Security-Policy": POLICY,
    });
    response.end(files.get(path));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { server, url: `http://127.0.0.1:${server.address().port}/` };
}

if (process.argv[1] === beside("serve.mjs")) {
  const { url } = await serve();
  console.log(`Open ${url} for the drawing, or ${url}board/ for the board`);
}
