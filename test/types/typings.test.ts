// Jest only transpiles, so the files in `typings` go through the compiler here. They see what a user
// sees: the declarations, with the internal members stripped.

import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import ts from "typescript";

const root = resolve(__dirname, "../..");
const folder = join(__dirname, "typings");
const samples = readdirSync(folder).filter((file) => file !== "exact.ts");
const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
const entries = ["", "node", "store", "stream", "testing"].map((folder) =>
  join(root, "src", folder, "index.ts"),
);

/** A program in which each file of `replaced` has that text instead of its own. */
function programOf(files, settings, replaced = new Map()) {
  const host = ts.createCompilerHost(settings);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.fileExists = (file) =>
    replaced.has(file) || (!replaced.has(declarationOf(file)) && ts.sys.fileExists(file));
  host.readFile = (file) => replaced.get(file) ?? ts.sys.readFile(file);
  return ts.createProgram(files, settings, host);
}

const declarationOf = (file) => file.replace(/\.ts$/, ".d.ts");
const declarations = new Map();
let program;
let exactProgram;

beforeAll(() => {
  const emitting = { ...options, types: [], declaration: true, emitDeclarationOnly: true };
  programOf(entries, { ...emitting, noCheck: true }).emit(undefined, (file, text) =>
    declarations.set(file, text),
  );
  const [main, node] = entries.map(declarationOf);
  const settings = {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    lib: ["lib.es2022.d.ts"],
    types: [],
    paths: { "cereal-ts": [main], "cereal-ts/node": [node] },
  };
  const files = samples.map((file) => join(folder, file));
  program = programOf([...files, ...entries.map(declarationOf)], settings, declarations);
  exactProgram = programOf(files, { ...settings, exactOptionalPropertyTypes: true }, declarations);
});

function complaints(file, program) {
  const source = program.getSourceFile(file);
  return [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
  ].map(
    ({ start, messageText }) =>
      `${file}:${source.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
  );
}

test("the declarations stand without the internal members, Node's types and the DOM's", () => {
  const used = [...declarations.keys()].filter((file) => program.getSourceFile(file));
  expect(used).toContain(join(root, "src/core/type.d.ts"));
  expect(used.flatMap((file) => complaints(file, program))).toEqual([]);
});

test.each(samples)("%s compiles, apart from the lines marked as errors", (file) => {
  expect(complaints(join(folder, file), program)).toEqual([]);
  expect(complaints(join(folder, file), exactProgram)).toEqual([]);
});
