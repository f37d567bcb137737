// Saves the golden files of the current version. It fails rather than replace a file.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../package.json";
import { catalogue, folder } from "./catalogue";

mkdirSync(join(folder, version));
for (const [file, golden] of catalogue) {
  const { type, value } = golden.saved ?? golden;
  writeFileSync(join(folder, version, file), golden.format.encode(value, type, golden.options));
}
