// Prints which files `import` or `require` of the package loads, and which an odd XML tag adds.

import { Session } from "node:inspector";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

const loaded = [];
const session = new Session();
session.connect();
session.on("Debugger.scriptParsed", ({ params: { url } }) => {
  if (url.startsWith("file:") && url !== import.meta.url) loaded.push(fileURLToPath(url));
});
session.post("Debugger.enable");

const { t, xml } =
  process.argv[2] === "import"
    ? await import("cereal-ts")
    : createRequire(import.meta.url)("cereal-ts");
// Node makes a second script for CommonJS that is imported.
const atStart = [...new Set(loaded.splice(0))];
xml.decode("<cereal><v xml:space = 'default'>7</v></cereal>", t.int32, { name: "v" });
console.log(JSON.stringify({ atStart, later: loaded }));
