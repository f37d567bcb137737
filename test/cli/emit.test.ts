// What is written compiles under the strictest settings.

import { json } from "cereal-ts";
import fc from "fast-check";
import { readFileSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import ts from "typescript";
import { typedValues } from "../support/random-types";
import { runs } from "../support/runs";
import { samples } from "./samples";
import { attempt } from "./support";

const FIXTURES = "test/interop/fixtures";
const numRuns = runs(20);
const cases: [string, (string | Uint8Array)[]][] = [
  ...Object.entries(samples),
  ...readdirSync(FIXTURES)
    .filter((name) => /^(?!latin1|nothing).*\.json$|^output-type/.test(name))
    .map((name): [string, Uint8Array[]] => [name, [readFileSync(join(FIXTURES, name))]]),
  // An unnamed value makes a class of the root, whose properties have their types spelt out.
  ...fc
    .sample(typedValues(["a", "b", "value0", "a b"]), { seed: 13, numRuns })
    .map(([{ type }, value], at): [string, string[]] => [
      `random${at}`,
      [json.encode(value, type).replace(/}$/, ',"n":1}')],
    ]),
  ...fc
    .sample(fc.jsonValue({ maxDepth: 4 }), { seed: 13, numRuns })
    .map((value, at): [string, string[]] => [`plain${at}`, [JSON.stringify([value])]]),
];
const modules = cases.map(([name, texts]) => ({ name, texts, ...attempt(texts).module }));

const options: ts.CompilerOptions = {
  strict: true,
  noImplicitOverride: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  noPropertyAccessFromIndexSignature: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  erasableSyntaxOnly: true,
  skipLibCheck: true,
  removeComments: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
  lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"],
  types: [],
  paths: { "cereal-ts": [resolve("src/index.ts")] },
};

const pathOf = (name) => resolve(`${name}.ts`).replaceAll("\\", "/");
let program: ts.Program;

beforeAll(() => {
  const texts = new Map(modules.map(({ name, text }) => [pathOf(name), text]));
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => texts.get(path) ?? ts.sys.readFile(path);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  program = ts.createProgram([...texts.keys()], options, host);
});

/** The code without its comments and white space. */
const bare = (code) => code.replace(/(^| )\/\/ .*$/gm, "").replace(/\s/g, "");

test.each(modules)(
  "$name compiles, to the JavaScript that was checked",
  ({ name, texts, javaScript }) => {
    const file = program.getSourceFile(pathOf(name));
    const errors = [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ].map(
      ({ messageText, start }) =>
        `${ts.flattenDiagnosticMessageText(messageText, "\n")} at ${file.text.slice(start, start + 60)}`,
    );
    expect(errors).toEqual([]);

    let compiled;
    program.emit(file, (_, text) => (compiled = text));
    expect(bare(javaScript)).toBe(bare(compiled));
    expect(attempt(texts, { isTypeScript: false }).module.text).toBe(javaScript);
  },
);
