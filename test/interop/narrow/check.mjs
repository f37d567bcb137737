import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle, compile, root } from "../compile.mjs";

export function checkNarrowSizeTags(folder) {
  const { binary, t } = bundle(join(root, "src/index.ts"));
  const [type, options] = [t.map(t.string, t.vector(t.int16)), { sizeTagBytes: 4 }];
  const file = join(folder, "scores.bin");
  writeFileSync(file, binary.encode(new Map([["old", [1, -2]]]), type, options));
  compile("narrow", [join(root, "test/interop/narrow/sizes.cpp")])(file);
  const loaded = binary.decode(readFileSync(file), type, options);
  assert.deepEqual(Object.fromEntries(loaded), { new: [-2], old: [1, -2] });
  return "C++ read our file, and we read its";
}
