// What is written compiles, and Prettier would leave it as it is.

import { json } from "cereal-ts";
import fc from "fast-check";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import * as babel from "prettier/plugins/babel";
import * as estree from "prettier/plugins/estree";
import * as typescript from "prettier/plugins/typescript";
import { format } from "prettier/standalone";
import ts from "typescript";
import { typedValues } from "../support/random-types";
import { scratchFolder } from "../support/script";
import { samples } from "./samples";
import { attempt } from "./support";

const FIXTURES = "test/interop/fixtures";
const numRuns = Number(process.env.RUNS ?? 20);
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
const folder = scratchFolder();

test.each(modules)("$name is laid out as by Prettier", async ({ text, texts, javaScript }) => {
  const plugins = [babel, estree, typescript] as never;
  expect(text).toBe(await format(text, { parser: "typescript", plugins }));
  const script = attempt(texts, { isTypeScript: false }).module;
  expect(script.javaScript).toBe(script.text);
  expect(script.text).toBe(await format(javaScript, { parser: "babel", plugins }));
});

test("the modules compile under strict, and what was checked is what they compile to", () => {
  const paths = modules.map(({ name, text }) => {
    const path = join(folder, `${name}.ts`);
    writeFileSync(path, text);
    return path;
  });
  const options: ts.CompilerOptions = {
    strict: true,
    noImplicitOverride: true,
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
  const program = ts.createProgram(paths, options);
  const errors = paths.flatMap((path) => {
    const file = program.getSourceFile(path);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ messageText, start }) =>
        `${path}: ${ts.flattenDiagnosticMessageText(messageText, "\n")} at ${file.text.slice(start, start + 60)}`,
    );
  });
  expect(errors).toEqual([]);

  const compiled = (text) => ts.transpile(text, options).replace(/\s/g, "");
  for (const { text, javaScript } of modules) expect(compiled(javaScript)).toBe(compiled(text));
});
