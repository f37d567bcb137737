// Prints the public API: what each entry exports at run time, and every declaration that a user
// can reach from there, exported or not.

import { buildSync } from "esbuild";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { compileFunction } from "node:vm";
import ts from "typescript";

const root = fileURLToPath(new URL("../..", import.meta.url));
const entries = {
  "cereal-ts": "src/index",
  "cereal-ts/node": "src/node/index",
  "cereal-ts/store": "src/store/index",
  "cereal-ts/stream": "src/stream/index",
  "cereal-ts/testing": "src/testing/index",
};

function load(entry) {
  const { outputFiles } = buildSync({
    entryPoints: [join(root, `${entry}.ts`)],
    bundle: true,
    platform: "node",
    write: false,
  });
  const module = {};
  compileFunction(outputFiles[0].text, ["module", "require"])(
    module,
    createRequire(import.meta.url),
  );
  return module.exports;
}

/** A program of the declarations that the build would emit, held in memory. */
function declarationProgram() {
  const { config } = ts.readConfigFile(join(root, "tsconfig.build.json"), ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const emitted = new Map();
  ts.createProgram(fileNames, {
    ...options,
    declaration: true,
    emitDeclarationOnly: true,
    noCheck: true,
  }).emit(undefined, (path, text) => emitted.set(path, text));

  const host = ts.createCompilerHost(options, true);
  host.readFile = (path) => emitted.get(path) ?? ts.sys.readFile(path);
  // Hides the sources, which imports would otherwise prefer.
  host.fileExists = (path) =>
    emitted.has(path) || (!fileNames.includes(path) && ts.sys.fileExists(path));
  return ts.createProgram([...emitted.keys()], { ...options, types: [] }, host);
}

const program = declarationProgram();
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

function declarationsOf(symbol) {
  const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return target.declarations ?? [];
}

function isOurStatement(node) {
  const { parent } = ts.isVariableDeclaration(node) ? node.parent.parent : node;
  return parent && ts.isSourceFile(parent) && relative(root, parent.fileName).startsWith("src");
}

function print(node) {
  const text = printer
    .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/^ +(private \w+|#private);\n/gm, "");
  return ts.isVariableDeclaration(node)
    ? `const ${text};`
    : text.replace(/^(export )?(declare )?/, "");
}

/** The declarations that these mention, directly or not. */
function mentionedBy(declarations) {
  const found = new Set(declarations);
  function visit(node) {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol)
      declarationsOf(symbol)
        .filter(isOurStatement)
        .forEach((other) => found.add(other));
    ts.forEachChild(node, visit);
  }
  for (const declaration of found) visit(declaration);
  return [...found].slice(new Set(declarations).size);
}

const byName = (a, b) => (a.name < b.name ? -1 : 1);

function describeApi() {
  const sections = [];
  const exported = [];

  function describeModule(title, file, values) {
    const symbols = [...checker.getExportsOfModule(checker.getSymbolAtLocation(file))].sort(byName);
    const members = symbols.flatMap((symbol) =>
      declarationsOf(symbol).map((node) => ({ name: symbol.name, node })),
    );
    const own = members.filter(({ node }) => !ts.isSourceFile(node));
    exported.push(...own.map(({ node }) => node));
    sections.push(
      `## ${title}: values at run time`,
      Object.keys(values).sort().join("\n"),
      `## ${title}: declarations`,
    );
    for (const { name, node } of own) {
      sections.push((node.name.text === name ? "" : `// exported as ${name}\n`) + print(node));
    }
    for (const { name, node } of members)
      if (ts.isSourceFile(node)) describeModule(name, node, values[name]);
  }

  for (const [title, entry] of Object.entries(entries)) {
    describeModule(title, program.getSourceFile(join(root, `${entry}.d.ts`)), load(entry));
  }
  const mentioned = mentionedBy(exported).map((node) => ({
    name: `${node.name.text} ${print(node)}`,
    node,
  }));
  sections.push(
    "## Not exported, but mentioned above",
    ...mentioned.sort(byName).map(({ node }) => print(node)),
  );
  return `${sections.join("\n\n")}\n`;
}

process.stdout.write(describeApi());
