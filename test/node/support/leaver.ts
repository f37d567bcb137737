// A process that ends with an archive still open.

import { t } from "cereal-ts";
import { openOutput } from "cereal-ts/node";
import { readdirSync, writeSync } from "node:fs";
import { dirname } from "node:path";

const [ending, path] = process.argv.slice(2);

openOutput(path).save(null, "x".repeat(200_000), t.string);
writeSync(1, `${readdirSync(dirname(path)).length} files`);
if (ending === "process.exit") process.exit(0);
if (ending === "an uncaught exception") throw new Error("uncaught");
