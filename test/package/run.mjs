// Uses the package from outside: installed from a tarball and from git, as ESM and as CommonJS.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { createProject, gitUrlOf, root, run, snapshot, tarballOf } from "./install.mjs";
import "./layers.mjs";

const scratch = mkdtempSync(join(tmpdir(), "cereal-ts-package-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

const repository = snapshot(join(scratch, "repository"));
const projects = {
  git: createProject(join(scratch, "from-git"), gitUrlOf(repository)),
  "npm pack": createProject(join(scratch, "from-tarball"), tarballOf(repository)),
};
const packed = projects["npm pack"];

const NODE_TYPES = { types: ["node"], typeRoots: [join(root, "node_modules/@types")] };
const BUNDLER = { module: "esnext", moduleResolution: "bundler" };

function compile(project, include, options) {
  const compilerOptions = {
    target: "es2022",
    module: "node16",
    lib: ["es2022"],
    types: [],
    strict: true,
    declaration: true,
    skipLibCheck: false,
    ...options,
  };
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, include }));
  run(project, process.execPath, join(root, "node_modules/typescript/bin/tsc"));
}

/** The text of each installed file, by its path. */
function installedFiles(project) {
  const folder = join(project, "node_modules/cereal-ts");
  const paths = readdirSync(folder, { recursive: true }).filter((path) => /\.|LICENSE/.test(path));
  return new Map(paths.map((path) => [path, readFileSync(join(folder, path), "utf8")]));
}

for (const [source, project] of Object.entries(projects)) {
  test(`installed from ${source}`, async (context) => {
    await context.test("compiles with node16 resolution and no @types/node", () => {
      compile(project, ["module", "commonjs", "both-copies.mts"]);
    });
    for (const [behaviour, script] of [
      ["runs as ESM", "module/main.js"],
      ["runs as CommonJS", "commonjs/main.js"],
      ["mixes the ESM and the CommonJS copy", "both-copies.mjs"],
    ]) {
      await context.test(behaviour, () => void run(project, process.execPath, script));
    }
  });
}

for (const [setting, options] of Object.entries({
  "node16 resolution and @types/node": NODE_TYPES,
  "bundler resolution and @types/node": { ...BUNDLER, ...NODE_TYPES },
  "bundler resolution, the DOM and the strictest flags": {
    ...BUNDLER,
    lib: ["es2022", "dom"],
    exactOptionalPropertyTypes: true,
    noImplicitOverride: true,
    noUncheckedIndexedAccess: true,
    verbatimModuleSyntax: true,
  },
})) {
  test(`compiles with ${setting}`, () => {
    compile(packed, ["module"], { ...options, outDir: "out", rootDir: "." });
  });
}

test("an archive that reuses the name of an internal member does not compile", () => {
  const code = `import { BinaryOutputArchive } from "cereal-ts";
    export class Clashing extends BinaryOutputArchive { depth = 5; }`;
  writeFileSync(join(packed, "clash.mts"), code);
  assert.throws(() => compile(packed, ["clash.mts"], { noEmit: true }), /'depth' is private/);
});

test("git and npm pack install the same files", () => {
  assert.deepEqual(installedFiles(projects.git), installedFiles(packed));
});

test("the package holds only its build, manifest, licence and README", () => {
  const others = [...installedFiles(packed).keys()].filter((path) => !path.startsWith("dist"));
  assert.deepEqual(others.sort(), ["LICENSE", "README.md", "package.json"]);
});

// TypeScript offers no other way to these two; their definitions say why.
const ALLOWED = ["AnyBuffer", "AnyIfUnknown"];

test("no declaration has the type any, but for two aliases", () => {
  const hasAny = (node) =>
    node.kind === ts.SyntaxKind.AnyKeyword ||
    (!ALLOWED.includes(node.name?.text) && ts.forEachChild(node, hasAny));
  const declarations = [...installedFiles(packed)].filter(([path]) => path.endsWith(".d.ts"));
  assert.ok(declarations.length > 0);
  for (const [path, text] of declarations) {
    assert.ok(!hasAny(ts.createSourceFile(path, text, ts.ScriptTarget.Latest)), path);
  }
});
