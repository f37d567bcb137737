import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle, compile, root } from "../compile.mjs";

const SCENES = 500;

/** C++ loads scenes that were edited through a part of their type, and finds all that it should. */
export function checkEdited(folder, seed) {
  const here = join(root, "test/interop/edited");
  const load = compile("edited", [join(here, "scene.cpp")]);
  const files = bundle(join(here, "files.ts")).editedScenes((seed - 1) * SCENES, SCENES);
  for (const { name, text } of files) writeFileSync(join(folder, name), text);
  load(...files.map(({ name }) => join(folder, name)));
  for (const { name, expected } of files) {
    const loaded = readFileSync(join(folder, `${name}.loaded`), "utf8");
    assert.equal(`${name}: ${loaded}`, `${name}: ${expected}`);
  }
  return `C++ found the changes and the undeclared parts in ${files.length}`;
}
