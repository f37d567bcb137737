import { t } from "cereal-ts";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../package.json";
import { catalogue, folder } from "./catalogue";

describe.each(readdirSync(folder))("a file saved by %s", (release) => {
  test.each(readdirSync(join(folder, release)))("%s still loads", (file) => {
    const { format, type, value, identical, loadOptions } = catalogue.get(file);
    const loaded = format.decode(readFileSync(join(folder, release, file)), type, loadOptions);
    expect(loaded).toStrictEqual(value);
    for (const [one, other] of identical?.(loaded) ?? []) expect(one).toBe(other);
  });
});

test("the current version has a file of every case in every format", () => {
  expect(readdirSync(join(folder, version)).sort()).toEqual([...catalogue.keys()].sort());
});

test("the cases use every member of t", () => {
  const cases = join(__dirname, "cases");
  const source = readdirSync(cases)
    .map((file) => readFileSync(join(cases, file), "utf8"))
    .join("");
  const unused = Object.keys(t).filter((name) => !new RegExp(`\\bt\\.${name}\\b`).test(source));
  expect(unused).toEqual([]);
});
