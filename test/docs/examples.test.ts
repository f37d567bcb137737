// A block whose first line is `// name.ts` is a file, which the later blocks of its page can import.
// The blocks of such a page run in one folder, so each finds what those before it saved.
// One page: npx jest test/docs -t docs/hooks.md

import { buildSync } from "esbuild";
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { scratchFolder } from "../support/script";
import { examplesIn, manual, read, root } from "./markdown";

const folder = scratchFolder();
const SUBPATHS = ["node", "store", "stream", "testing"];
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

const examples = manual.flatMap((page) => {
  const blocks = examplesIn(read(page));
  const pageFolder = join(folder, page.replace(/\W/g, "-"));
  const isProject = blocks.some(({ name }) => name);
  const named = {};
  return blocks.map(({ name, line, code, output }) => {
    // The padding makes the line numbers of errors those of the page.
    const source = "\n".repeat(line) + code;
    if (name) named[name] = source;
    const home = join(pageFolder, String(line));
    return {
      title: `${page}:${line}`,
      home,
      cwd: isProject ? pageFolder : home,
      main: name ?? "example.ts",
      sources: { ...named, [name ?? "example.ts"]: source },
      output,
    };
  });
});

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
  writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module" }));
  for (const { home, sources } of examples) {
    mkdirSync(home, { recursive: true });
    for (const name in sources) writeFileSync(join(home, name), sources[name]);
  }
  program = ts.createProgram(
    examples.map(({ home, main }) => join(home, main)),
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

function run({ home, cwd, main, sources }) {
  const scriptOf = (name) => join(home, name.replace(/ts$/, "js"));
  const options = { compilerOptions, fileName: "module.mts" };
  for (const name in sources)
    writeFileSync(scriptOf(name), ts.transpileModule(sources[name], options).outputText);
  const flags = process.execArgv.filter((flag) => flag.startsWith("--disallow-code-generation"));
  return spawnSync(process.execPath, [...flags, scriptOf(main)], {
    cwd,
    // A reader is not in CI, where `assertStillLoads` would add no snapshot.
    env: { ...process.env, FORCE_COLOR: "0", CI: "" },
    encoding: "utf8",
    timeout: 30_000,
  });
}

for (const example of examples) {
  const { title, home, main, output } = example;
  test(`${title} compiles and runs as shown`, () => {
    expect(typeErrors(join(home, main))).toEqual([]);
    const { status, stdout, stderr } = run(example);
    expect(stderr).toBe("");
    expect(status).toBe(0);
    // Markdown keeps no blank lines at the end of a block.
    if (output !== undefined) expect(stdout.trimEnd()).toBe(output.trimEnd());
  });
}
