// Uses the package from outside: installed from a tarball and from git, as ESM and as CommonJS.

import assert from "node:assert/strict";
import {
  cpSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { BUNDLERS } from "./bundlers.mjs";
import { createProject, gitUrlOf, root, run, snapshot, tarballOf } from "./install.mjs";
import "./layers.mjs";
import { NODE_24, TYPESCRIPT } from "./tools.mjs";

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

function compile(project, include, options, tsc = TYPESCRIPT.ours) {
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
  run(project, process.execPath, tsc);
}

/** The text of each installed file, by its path. */
function installedFiles(project) {
  const folder = join(project, "node_modules/cereal-ts");
  const paths = readdirSync(folder, { recursive: true }).filter((path) =>
    statSync(join(folder, path)).isFile(),
  );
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
      await context.test(`${behaviour} on Node 24`, () => void run(project, NODE_24, script));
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

for (const [version, setting, include, options] of [
  ["oldest", "node16", ["module", "commonjs", "both-copies.mts"], {}],
  ["oldest", "bundler", ["module"], { ...BUNDLER, lib: ["es2022", "dom"] }],
  ["oldest", "node10", ["commonjs"], { module: "commonjs", moduleResolution: "node10" }],
  ["newest", "node16", ["module", "commonjs", "both-copies.mts"], {}],
  ["newest", "bundler", ["module"], { ...BUNDLER, lib: ["esnext", "dom"] }],
]) {
  test(`compiles with the ${version} TypeScript and ${setting} resolution`, () => {
    compile(packed, include, { ...options, outDir: "out", rootDir: "." }, TYPESCRIPT[version]);
  });
}

for (const environment of ["jsdom", "node"]) {
  test(`works in Jest's ${environment} environment, with no polyfill or transform`, () => {
    cpSync(join(root, "test/package/under-jest.cjs"), join(packed, "under-jest.test.js"));
    const jest = join(root, "node_modules/jest/bin/jest.js");
    const testEnvironment = join(root, `node_modules/jest-environment-${environment}`);
    const config = JSON.stringify({ testEnvironment, transform: {} });
    run(packed, process.execPath, jest, "--no-cache", "--config", config, "under-jest");
  });
}

// Any condition of the user's own turns "module" off, and with it the build for bundlers.
const withConditions = (entry, platform) => BUNDLERS.esbuild(entry, platform, { conditions: [] });

for (const [bundler, bundle] of [
  ...Object.entries(BUNDLERS),
  ["esbuild with conditions", withConditions],
]) {
  for (const platform of ["browser", "node"]) {
    test(`the bundle of ${bundler} for ${platform} runs alone, with the XML parser`, async () => {
      const entry = join(packed, "odd-xml.mjs");
      cpSync(join(root, "test/package/odd-xml.mjs"), entry);
      // No node_modules lies above this file.
      const output = join(scratch, "bundled.mjs");
      writeFileSync(output, await bundle(entry, platform));
      assert.equal(run(scratch, process.execPath, output), "7\n");
    });
  }
}

for (const way of ["import", "require"]) {
  test(`${way} loads a few files, and the XML parser only when it is needed`, (context) => {
    cpSync(join(root, "test/package/start-up.mjs"), join(packed, "start-up.mjs"));
    const { atStart, later } = JSON.parse(run(packed, process.execPath, "start-up.mjs", way));
    const bytes = atStart.reduce((sum, path) => sum + readFileSync(path).length, 0);
    context.diagnostic(`${atStart.length} files, ${bytes} bytes`);
    assert.ok(atStart.length > 0 && atStart.length <= 6, atStart.join("\n"));
    const hasParser = (paths) => paths.some((path) => path.includes("fast-xml-parser"));
    assert.deepEqual([hasParser(atStart), hasParser(later)], [false, true]);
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
  const declarations = [...installedFiles(packed)].filter(([path]) => /\.d\.m?ts$/.test(path));
  assert.ok(declarations.length > 0);
  for (const [path, text] of declarations) {
    assert.ok(!hasAny(ts.createSourceFile(path, text, ts.ScriptTarget.Latest)), path);
  }
});
