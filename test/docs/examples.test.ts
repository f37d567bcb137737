// One page: npx jest test/docs -t docs/hooks.md

import { buildSync } from "esbuild";
import { spawnSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { scratchFolder } from "../support/script";
import { examplesIn, manual, read, root } from "./markdown";

const folder = scratchFolder();
const SUBPATHS = ["node", "store", "testing"];
const entries = {
  index: join(root, "src/index.ts"),
  ...Object.fromEntries(SUBPATHS.map((name) => [name, join(root, `src/${name}/index.ts`)])),
};

// A user's settings, not those of tsconfig.json.
const compilerOptions = {
  strict: true,
  noImplicitOverride: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Node16,
  lib: ["lib.es2023.d.ts"],
  types: ["node"],
  typeRoots: [join(root, "node_modules/@types")],
  paths: { "cereal-ts": [entries.index], "cereal-ts/*": [join(root, "src/*/index.ts")] },
};

const examples = manual.flatMap((page) =>
  examplesIn(read(page)).map((example) => ({
    ...example,
    title: `${page}:${example.line}`,
    file: join(folder, `${page.replace(/\W/g, "-")}-${example.line}.mts`),
  })),
);

/** Puts the sources where the examples find them by the package's name. */
function installPackage() {
  const outdir = join(folder, "node_modules/cereal-ts");
  buildSync({
    entryPoints: entries,
    outdir,
    bundle: true,
    splitting: true,
    keepNames: true,
    format: "esm",
    platform: "node",
    target: "node20",
  });
  const exports = { ".": "./index.js", "./*": "./*.js" };
  writeFileSync(join(outdir, "package.json"), JSON.stringify({ type: "module", exports }));
}

let program;

beforeAll(() => {
  installPackage();
  // The padding makes the line numbers of errors those of the page.
  for (const { file, line, code } of examples) writeFileSync(file, "\n".repeat(line) + code);
  program = ts.createProgram(
    examples.map(({ file }) => file),
    compilerOptions,
  );
});

function typeErrors(file) {
  const source = program.getSourceFile(file);
  return [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
  ].map(({ start, messageText }) => {
    const line = source.getLineAndCharacterOfPosition(start).line + 1;
    return `line ${line}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
}

function run(file) {
  const script = file.replace(/ts$/, "js");
  const source = program.getSourceFile(file).text;
  writeFileSync(script, ts.transpileModule(source, { compilerOptions, fileName: file }).outputText);
  const flags = process.execArgv.filter((flag) => flag.startsWith("--disallow-code-generation"));
  return spawnSync(process.execPath, [...flags, script], {
    cwd: mkdtempSync(join(folder, "run-")),
    env: { ...process.env, FORCE_COLOR: "0" },
    encoding: "utf8",
    timeout: 30_000,
  });
}

for (const { title, file, output } of examples) {
  test(`${title} compiles and runs as shown`, () => {
    expect(typeErrors(file)).toEqual([]);
    const { status, stdout, stderr } = run(file);
    expect(stderr).toBe("");
    expect(status).toBe(0);
    // Markdown keeps no blank lines at the end of a block.
    if (output !== undefined) expect(stdout.trimEnd()).toBe(output.trimEnd());
  });
}
