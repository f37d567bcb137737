// Checks cereal-ts against C++ cereal. Needs a C++17 compiler (CXX, or g++) and cereal 1.3.2.
//   --update   rewrite the committed fixtures
//   --seed N   other random types and numbers
//   --types N  how many random types

import assert from "node:assert/strict";
import { cpSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { checkSockets } from "../stream/cpp.mjs";
import { checkCppLoads, checkOurBytes, checkOurLoad } from "./compare.mjs";
import { build, bundle, compile, cppFolder, root } from "./compile.mjs";
import { checkCppRefusesPutOff } from "./deep.mjs";
import { checkEdited } from "./edited/check.mjs";
import { checkExample } from "./example.mjs";
import { checkNarrowSizeTags } from "./narrow/check.mjs";
import { randomFloats, randomTypes } from "./random/generate.mjs";

const { values: flags } = parseArgs({
  options: {
    update: { type: "boolean", default: false },
    seed: { type: "string", default: "1" },
    types: { type: "string", default: "100" },
  },
});

function emptyFolder(name) {
  const folder = join(build, name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** Builds a program of groups and has it write its files. */
function cppSide(name, sources) {
  const program = compile(name, sources);
  const theirs = emptyFolder(`${name}-from-cpp`);
  program("write", theirs);
  return { program, theirs, ours: emptyFolder(`${name}-from-ts`) };
}

function checkFixtures() {
  const sources = readdirSync(cppFolder).filter((name) => name.endsWith(".cpp"));
  const cpp = cppSide(
    "fixtures",
    sources.map((name) => join(cppFolder, name)),
  );
  const committed = join(root, "test/interop/fixtures");
  if (flags.update) {
    rmSync(committed, { recursive: true, force: true });
    cpSync(cpp.theirs, committed, { recursive: true });
  }
  const contents = (folder) =>
    Object.fromEntries(
      readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "latin1")]),
    );
  const [kept, current] = [committed, cpp.theirs].map(contents);
  const stale = Object.keys({ ...kept, ...current }).filter((name) => kept[name] !== current[name]);
  assert.deepEqual(stale, [], `stale fixtures: ${stale}; run npm run test:interop -- --update`);

  const cases = bundle(join(root, "test/interop/cases.ts"));
  const fixtures = [...cases.fixtures, cases.carriageReturnXml];
  checkCppLoads(fixtures, cpp);
  const refused = checkCppRefusesPutOff(cases.chain, cpp.program, emptyFolder("put-off-files"));
  return `${Object.keys(kept).length} are current; C++ read ${fixtures.length} of ours, and refused ${refused} with put-off pointers`;
}

/** Compares a generated C++ program with its TypeScript twin, in both directions. */
function checkGenerated(name, sources) {
  const path = (ending) => join(build, `${name}.${ending}`);
  mkdirSync(build, { recursive: true });
  for (const ending of ["cpp", "ts"]) writeFileSync(path(ending), sources[ending]);
  const cpp = cppSide(name, [path("cpp"), join(cppFolder, "main.cpp")]);
  const { fixtures } = bundle(path("ts"));
  assert.deepEqual(fixtures.map((fixture) => fixture.name).sort(), readdirSync(cpp.theirs).sort());

  const identical = checkOurBytes(fixtures, cpp.theirs);
  const lossless = fixtures.filter(({ options }) => options.precision === undefined);
  for (const fixture of lossless) checkOurLoad(fixture, cpp.theirs);
  checkCppLoads(lossless, cpp);
  return `${fixtures.length} files; ${identical} identical, the rest but for JSON's digits`;
}

const steps = {
  fixtures: checkFixtures,
  "random numbers": () => checkGenerated("floats", randomFloats(flags.seed)),
  "random types": () => checkGenerated("types", randomTypes(flags.seed, Number(flags.types))),
  "32-bit size tags": () => checkNarrowSizeTags(emptyFolder("narrow-files")),
  "edited files": () => checkEdited(emptyFolder("edited-files"), Number(flags.seed)),
  "examples/cpp-exchange": () => checkExample(emptyFolder("exchange-files")),
  sockets: checkSockets,
};

for (const [name, step] of Object.entries(steps)) {
  try {
    console.log(`ok    ${name}: ${step()}`);
  } catch (error) {
    console.log(`FAIL  ${name} (seed ${flags.seed}; the files are in ${build})`, error);
    process.exitCode = 1;
  }
}
