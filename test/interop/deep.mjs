import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

/** A low `maxDepth` makes `deepGraphs` put off part of a chain that C++ otherwise loads. */
export function checkCppRefusesPutOff(chain, program, folder) {
  for (const { name, format, value, type, options } of chain) {
    const stored = format.encode(value, type, { ...options, deepGraphs: true, maxDepth: 14 });
    writeFileSync(join(folder, name), stored);
  }
  const verdicts = program("check", folder).trim().split("\n");
  assert.equal(verdicts.length, chain.length);
  for (const verdict of verdicts) assert.match(verdict, / throws .*Could not find id 10737418/);
  return verdicts.length;
}
