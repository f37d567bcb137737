import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { compile, root, toScript } from "./compile.mjs";

/** Runs the three commands of the example's README, once for each format that it offers. */
export function checkExample(folder) {
  const example = join(root, "examples/cpp-exchange");
  const scene = compile("scene", [join(example, "scene.cpp")]);
  const script = toScript(join(example, "edit-scene.ts"));
  const files = ["scene.json", "scene.pbin"];
  for (const file of files.map((name) => join(folder, name))) {
    scene("write", file);
    assert.equal(
      execFileSync(process.execPath, [script, file], { encoding: "utf8" }),
      "TypeScript read sketch: 2 shapes, the selected one has area 6\n",
    );
    assert.equal(
      scene("read", file),
      "C++ read sketch (edited): 3 shapes\n  area 3.14159\n  area 6\n  area 12.5664 (selected)\n",
    );
  }
  return `${files.join(" and ")} went from C++ to TypeScript and back`;
}
