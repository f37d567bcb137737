import { readFileSync } from "node:fs";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));

/** What can be imported, as paths in src without the extension: "index", "node/index" and so on. */
export const ENTRIES = Object.values(manifest.exports).flatMap(
  (conditions) => conditions.require?.default.match(/^\.\/dist\/cjs\/(.*)\.js$/)[1] ?? [],
);
