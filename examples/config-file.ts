// A name = value configuration file that is saved, edited as a person would, and loaded again.

import { ArchiveError, t } from "cereal-ts";
import { loadFileSync, saveFileSync } from "cereal-ts/node";
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const Config = t.struct({
  port: t.uint16,
  hosts: t.vector(t.string),
  retries: t.withDefault(t.uint8, 3),
  log: t.struct({ level: t.literal("debug", "info", "error") }),
});
type Config = t.Infer<typeof Config>;

const initial: Config = { port: 8080, hosts: ["a", "b"], retries: 3, log: { level: "info" } };

// Reordered, with comments, one more host and no retries.
const edited = `
# Until the fault is found.
log = { level = "debug" }

hosts = [ "a", "b", "c", ]
port = 9090 # 8080 is taken
`;

function load(path: string): Config {
  // Without unknownFields, a misspelt "retries" would be skipped and its default used.
  return loadFileSync(path, Config, { inline: true, unknownFields: "error" });
}

const folder = mkdtempSync(join(tmpdir(), "cereal-ts-"));
try {
  const path = join(folder, "server.nvp");
  saveFileSync(path, initial, Config, { inline: true });
  console.log(readFileSync(path, "utf8"));

  writeFileSync(path, edited);
  const config = load(path);
  assert.deepEqual(config, {
    port: 9090,
    hosts: ["a", "b", "c"],
    retries: 3,
    log: { level: "debug" },
  });
  console.log("edited:", config);

  for (const mistake of [edited.replace("9090", "90900"), `${edited}retrys = 5\n`]) {
    writeFileSync(path, mistake);
    try {
      load(path);
    } catch (error) {
      if (!(error instanceof ArchiveError)) throw error;
      console.log(`${error.code} on line ${error.line}: ${error.message}`);
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
