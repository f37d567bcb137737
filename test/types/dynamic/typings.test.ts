import { join } from "node:path";
import ts from "typescript";

test("typings.ts compiles, apart from the lines marked as errors", () => {
  const file = join(__dirname, "typings.ts");
  const program = ts.createProgram([file], {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    lib: ["lib.es2023.d.ts"],
    types: [],
    paths: { "cereal-ts": [join(__dirname, "../../../src/index.ts")] },
  });
  const complaints = program
    .getSemanticDiagnostics(program.getSourceFile(file))
    .map(
      ({ start, messageText }) => `${start}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
    );
  expect(complaints).toEqual([]);
});
