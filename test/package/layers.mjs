// Shows that the linter enforces which folder of src may import which.

import { ESLint } from "eslint";
import assert from "node:assert/strict";
import { test } from "node:test";
import { root } from "./install.mjs";

const eslint = new ESLint({ cwd: root });

async function isRefused(file, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: `src/${file}` });
  return messages.some(({ ruleId }) => ruleId?.startsWith("no-restricted-"));
}

const outside = ["node:fs", "fs/promises", "zlib", "fast-xml-parser", "cereal-ts"];

const layers = {
  "index.ts": {
    may: ["./types/index.js"],
    mayNot: ["./node/index.js", "./stream/index.js", ...outside],
  },
  "core/a.ts": {
    may: ["./type.js", "../generate/a.js"],
    mayNot: ["../types/a.js", "../archives/a.js", "../node/a.js", "../index.js", ...outside],
  },
  "generate/a.ts": {
    may: ["./b.js"],
    mayNot: [
      "../core/a.js",
      "../types/a.js",
      "../archives/a.js",
      "../edit/a.js",
      "../index.js",
      ...outside,
    ],
  },
  "types/a.ts": {
    may: ["../core/a.js", "../generate/a.js", "./index.js"],
    mayNot: ["../archives/a.js", "../../src/node/a.js", "../index.js", ...outside],
  },
  "archives/json/a.ts": {
    may: ["../../core/a.js", "../../generate/a.js", "../text/a.js", "base64-js"],
    mayNot: ["../../types/a.js", "../../node/a.js", "../../index.js", ...outside],
  },
  "archives/xml/parser.ts": { may: ["fast-xml-parser"], mayNot: ["../../types/a.js", "node:fs"] },
  "edit/a.ts": {
    may: ["../core/a.js", "../archives/a.js"],
    mayNot: ["../store/a.js", "../node/a.js", "../index.js", ...outside],
  },
  "store/a.ts": {
    may: ["../core/a.js", "../edit/a.js"],
    mayNot: ["../node/a.js", "../testing/a.js", "../cli/a.js", ...outside],
  },
  "stream/a.ts": {
    may: ["../core/a.js", "../archives/a.js"],
    mayNot: ["../edit/a.js", "../store/a.js", "../node/a.js", ...outside],
  },
  "node/a.ts": {
    may: ["node:fs", "../core/a.js", "../types/a.js", "../archives/a.js"],
    mayNot: ["fast-xml-parser", "cereal-ts"],
  },
};

for (const [file, { may, mayNot }] of Object.entries(layers)) {
  test(`the linter holds src/${file} to its layer`, async () => {
    for (const path of may) assert.ok(!(await isRefused(file, `import "${path}";`)), path);
    for (const path of mayNot) {
      for (const code of [
        `import "${path}";`,
        `import type { A } from "${path}";`,
        `export * from "${path}";`,
        `import("${path}");`,
        `type A = import("${path}").A;`,
      ]) {
        assert.ok(await isRefused(file, code), code);
      }
    }
    assert.equal(await isRefused(file, "Buffer.alloc(1);"), !file.startsWith("node/"));
  });
}
