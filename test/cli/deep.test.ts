// The command in a process of its own, where it has the large call stack of its Worker.

import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundleScript, scratchFolder } from "../support/script";

const folder = scratchFolder();
const script = bundleScript("src/cli/main.ts", folder);
const command = (args, input?) =>
  spawnSync(process.execPath, [script, ...args], {
    cwd: folder,
    input,
    encoding: "utf8",
    maxBuffer: 1 << 24,
  });

/** What C++ writes for a list of `struct Link { int n; std::shared_ptr<Link> next; }`. */
function chain(length) {
  const bytes = Buffer.alloc(8 * length + 4);
  let text = '{"value0":';
  for (let n = 1; n <= length; n++) {
    bytes.writeUInt32LE(2 ** 31 + n, 8 * n - 8);
    bytes.writeInt32LE(-n, 8 * n - 4);
    text += `{"ptr_wrapper":{"id":${2 ** 31 + n},"data":{"n":${-n},"next":`;
  }
  return { bytes, text: `${text}{"ptr_wrapper":{"id":0}}${"}}}".repeat(length)}}` };
}

test("types declares a chain of 1,000 pointers, and keeps the depth in the module", () => {
  const { bytes, text } = chain(1000);
  writeFileSync(join(folder, "short.bin"), bytes);
  const { status, stdout, stderr } = command(["types", "-", "--binary", "short.bin"], text);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout.match(/export class/g)).toHaveLength(1);
  expect(stdout).toMatch(/stackSizeMb: 64.*\nexport const options = { maxDepth: 51200 }/);
});

test("convert takes 10,000 pointers with no flag, and does not indent them", () => {
  const { bytes, text } = chain(10_000);
  const types = `const { t } = require(${JSON.stringify(bundleScript("src/index.ts", folder))});
    const Link = t.struct({ n: t.int32, next: t.shared(t.lazy(() => Link)) });
    module.exports = { Root: t.shared(Link) };`;
  writeFileSync(join(folder, "chain.cjs"), types);
  const { status, stderr } = command(["convert", "-", "long.json", "-t", "chain.cjs"], bytes);
  expect([status, stderr]).toEqual([0, ""]);
  expect(readFileSync(join(folder, "long.json"), "utf8") === text).toBe(true);
});

test("a lower --max-depth is obeyed, and the failure reaches the process", () => {
  const { status, stdout, stderr } = command(["show", "-", "--max-depth", "100"], chain(50).text);
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/^cereal-ts: standard input: .*maxDepth \(100\).*--max-depth\n$/);
});
