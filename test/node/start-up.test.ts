import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { bundleScript, scratchFolder } from "../support/script.js";

const importer = bundleScript(join(__dirname, "support/importer.ts"), scratchFolder());

test("importing the library, its files and its store loads none of Node's slow modules", () => {
  const { stdout } = spawnSync(process.execPath, [importer], { env: {}, encoding: "utf8" });
  const { before, after } = JSON.parse(stdout);
  const slow =
    /^NativeModule (crypto|zlib|os|stream|net|worker_threads|child_process|\w+\/promises)$/;
  expect(before).toContain("NativeModule fs");
  expect(after.filter((name) => slow.test(name) && !before.includes(name))).toEqual([]);
});
