import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

test("the public API is that of api.txt; if a change is meant, run npm run update:api", () => {
  const api = execFileSync(process.execPath, [join(__dirname, "describe.mjs")], {
    encoding: "utf8",
  });
  expect(api).toBe(readFileSync(join(__dirname, "api.txt"), "utf8"));
});
