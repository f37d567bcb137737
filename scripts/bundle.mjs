// Joins dist/esm into a few files, since Node's start-up time goes by the count of modules.

import { copyFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "rolldown";

const LOADER = "load-xml-parser.cjs";

// What the entries share. A bundler can leave out all of `text` for a program that needs only binary.
const CHUNKS = [
  {
    name: "common",
    test: /dist[\\/]esm[\\/](core|generate|types|archives[\\/](binary|bytes))[\\/]/,
  },
  { name: "text", test: /dist[\\/]esm[\\/](archives|edit)[\\/]/ },
];

const sourceOf = (name) => resolve(`dist/esm/${name}.js`);

function lazyXmlParser(folder) {
  return {
    name: "lazy-xml-parser",
    resolveId(id) {
      if (id === "fast-xml-parser") return resolve("scripts/lazy-xml/stand-in.mjs");
      if (id === `./${LOADER}`) return { id, external: true };
    },
    writeBundle: () => copyFileSync(`scripts/lazy-xml/${LOADER}`, `${folder}/${LOADER}`),
  };
}

/** Bundled, `t` would become an object, of which an application's bundler can drop nothing. */
const keepNamespace = {
  name: "keep-namespace",
  resolveId(id, importer) {
    if (importer === sourceOf("index") && id === "./types/index.js") return { id, external: true };
  },
};

export async function bundle(folder, format, entries) {
  await build({
    input: Object.fromEntries(entries.map((name) => [name, sourceOf(name)])),
    external: [/^node:/, "base64-js"],
    makeAbsoluteExternalsRelative: false,
    platform: "node",
    tsconfig: false,
    plugins: [lazyXmlParser(folder), format === "esm" && keepNamespace],
    onLog(level, log, report) {
      report(level === "warn" ? "error" : level, log);
    },
    output: {
      dir: folder,
      format,
      chunkFileNames: "[name].js",
      codeSplitting: { groups: CHUNKS },
      esModule: true,
      strict: true,
      minifyInternalExports: false,
      comments: { jsdoc: false },
    },
  });
}
