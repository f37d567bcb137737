// Runs the command as installed from a tarball and from git.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { createProject, gitUrlOf, root, run, snapshot, tarballOf } from "../package/install.mjs";

const scratch = mkdtempSync(join(tmpdir(), "cereal-ts-command-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

const repository = snapshot(join(scratch, "repository"));
const projects = {
  git: createProject(join(scratch, "from-git"), gitUrlOf(repository)),
  "npm pack": createProject(join(scratch, "from-tarball"), tarballOf(repository)),
};
const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const fixture = (ending) => join(root, `test/interop/fixtures/polymorphic.${ending}`);
const commandOf = (project) => join(project, "node_modules/.bin/cereal-ts");
const declare = (project, output, cwd = project) =>
  run(cwd, commandOf(project), "types", fixture("json"), "--binary", fixture("bin"), "-o", output);

function assertConverts(cwd, command, module) {
  run(cwd, command, "convert", fixture("bin"), "scene.xml", "--types", module);
  assert.deepEqual(readFileSync(join(cwd, "scene.xml")), readFileSync(fixture("xml")));
}

for (const [source, project] of Object.entries(projects)) {
  const command = commandOf(project);

  test(`${source}: npx finds the command, which knows its version`, () => {
    assert.equal(run(project, "npx", "--no", "--", "cereal-ts", "--version"), `${version}\n`);
  });

  test(`${source}: the module that it writes serves a program, show and convert`, () => {
    declare(project, "scene.mjs");
    const program = `import { loadFileSync } from "cereal-ts/node";
      import { Root, options } from "./scene.mjs";
      console.log(loadFileSync(process.argv[2], Root, options).shapes[1].radius);`;
    writeFileSync(join(project, "main.mjs"), program);
    assert.equal(run(project, process.execPath, "main.mjs", fixture("be.pbin")), "1.5\n");
    assert.match(
      run(project, command, "show", fixture("bin"), "--types", "scene.mjs"),
      /around: → Ring #2/,
    );
    assertConverts(project, command, "scene.mjs");
  });

  test(`${source}: it reads standard input, and exits with a code`, () => {
    const { status, stdout, stderr } = spawnSync(command, ["show", "-"], {
      input: '{"a":',
      encoding: "utf8",
    });
    assert.deepEqual([status, stdout], [1, ""]);
    assert.match(stderr, /^cereal-ts: standard input: .*\(line 1, column 6\)\n$/);
    assert.equal(spawnSync(command, ["show"]).status, 2);
  });
}

const packed = projects["npm pack"];
const command = commandOf(packed);

test("a module may load another copy of the library", () => {
  declare(packed, "other.mjs", projects.git);
  assertConverts(projects.git, command, "other.mjs");
  writeFileSync(join(packed, "cut.bin"), readFileSync(fixture("bin")).subarray(0, 100));
  const args = ["show", "cut.bin", "--types", join(projects.git, "other.mjs")];
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: packed, encoding: "utf8" });
  assert.equal(status, 1);
  assert.match(stdout, /0: Circle \{ id: 1, radius: 0.5 \}/);
  assert.match(stderr, /^cereal-ts: cut.bin: shapes\[2\]: .*\(offset 99\)\n$/);
});

test("a module may be CommonJS", () => {
  const source = 'const { t } = require("cereal-ts"); module.exports = { Root: t.vector(t.int8) };';
  writeFileSync(join(packed, "list.cjs"), source);
  writeFileSync(join(packed, "list.bin"), Uint8Array.of(1, 0, 0, 0, 0, 0, 0, 0, 255));
  assert.equal(run(packed, command, "show", "list.bin", "--types", "list.cjs"), "[-1]\n");
});

test("a module works in a folder where the library is not installed", () => {
  const bare = join(scratch, "bare");
  mkdirSync(bare);
  declare(packed, "scene.mjs", bare);
  assertConverts(bare, command, "scene.mjs");
});

test("a TypeScript module compiles, and the command loads it with the project's compiler", () => {
  const project = join(scratch, "typescript");
  cpSync(packed, project, { recursive: true, verbatimSymlinks: true });
  symlinkSync(
    join(root, "node_modules/typescript"),
    join(project, "node_modules/typescript"),
    "junction",
  );
  declare(project, "scene.ts");
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: "es2022",
    module: "node16",
    types: [],
  };
  writeFileSync(
    join(project, "tsconfig.json"),
    JSON.stringify({ compilerOptions, files: ["scene.ts"] }),
  );
  run(project, process.execPath, "node_modules/typescript/bin/tsc");
  assertConverts(project, commandOf(project), "scene.ts");
});

test("a reader may stop early", () => {
  writeFileSync(join(packed, "long.json"), JSON.stringify(new Array(100_000).fill(1)));
  const { stdout, stderr } = spawnSync(
    "sh",
    ["-c", '"$0" show long.json --all | head -1', command],
    { cwd: packed, encoding: "utf8" },
  );
  assert.deepEqual([stdout, stderr], ["[100000]\n", ""]);
});
