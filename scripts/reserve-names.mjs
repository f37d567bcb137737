// The compiler strips internal members from the declarations, so a user's archive could have a
// `depth` of its own and overwrite ours. Declaring them as private makes that a compile error.

import { readFileSync, writeFileSync } from "node:fs";
import ts from "typescript";

function membersIn(path) {
  const source = ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest);
  return source.statements
    .find(ts.isClassDeclaration)
    .members.flatMap((member) =>
      ts.isConstructorDeclaration(member)
        ? member.parameters.filter((parameter) => parameter.modifiers)
        : member,
    )
    .flatMap(({ name }) => name?.text ?? []);
}

export function reserveInternalNames() {
  const base = "base-archive";
  for (const file of ["output-archive", "input-archive"]) {
    const path = `dist/cjs/core/${file}.d.ts`;
    const shown = [base, file].flatMap((name) => membersIn(`dist/cjs/core/${name}.d.ts`));
    const all = new Set([base, file].flatMap((name) => membersIn(`src/core/${name}.ts`)));
    const lines = [...all]
      .filter((name) => !shown.includes(name))
      .map((name) => `\n    private ${name};`);
    const text = readFileSync(path, "utf8");
    writeFileSync(
      path,
      text.replace(/^export declare abstract class .*\{$/m, `$&${lines.join("")}`),
    );
  }
}
