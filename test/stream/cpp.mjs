// Runs the socket half of examples/cpp-exchange against C++ cereal: node test/stream/cpp.mjs

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, compile, root, toScript } from "../interop/compile.mjs";

const BEGINNING = `TypeScript scales a new Circle by 2
C++ got area 12.5664
TypeScript scales a new Rectangle by 10
C++ got area 600
`;

const ENDINGS = {
  each: "TypeScript scales a new Circle by 3\nC++ got area 28.2743\n",
  one: "TypeScript scales the same Circle by 3\nC++ got area 28.2743, of a shape it knows\n",
};

export function checkSockets() {
  const example = join(root, "examples/cpp-exchange");
  compile("client", [join(example, "client.cpp")]);
  const script = toScript(join(example, "serve-shapes.ts"));
  for (const [lifetime, ending] of Object.entries(ENDINGS)) {
    const printed = execFileSync(process.execPath, [script, join(build, "client"), lifetime], {
      encoding: "utf8",
      timeout: 60_000,
    });
    assert.equal(printed, BEGINNING + ending);
  }
  return "requests and replies went over 127.0.0.1, with an archive each and with one for all";
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(checkSockets());
