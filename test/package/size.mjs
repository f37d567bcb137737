// Bundles from dist an application that uses only `binary`, and a page with a store, and checks what
// comes with each.

import { buildSync } from "esbuild";
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "rolldown";
import { BUNDLERS } from "./bundlers.mjs";

// A little above the present size, so that growth is a decision.
const LIMIT = 19_000;
const STORE_LIMIT = 59_000;

const entry = fileURLToPath(new URL("binary-only.mjs", import.meta.url));

// esbuild keeps every member of a re-exported namespace such as `t`, unless it is imported by itself.
const bySubpath = fileURLToPath(new URL("../../build/binary-only.mjs", import.meta.url));
mkdirSync(new URL("../../build", import.meta.url), { recursive: true });
writeFileSync(
  bySubpath,
  readFileSync(entry, "utf8").replace(
    "import { binary, t }",
    'import * as t from "cereal-ts/types";\nimport { binary }',
  ),
);

async function withRolldown() {
  const { output } = await build({
    input: entry,
    tsconfig: false,
    write: false,
    output: { minify: true },
  });
  const modules = Object.entries(output[0].modules).filter(([, part]) => part.renderedLength > 0);
  return { code: output[0].code, paths: modules.map(([path]) => path) };
}

function withEsbuild(entry) {
  const { outputFiles, metafile } = buildSync({
    entryPoints: [entry],
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: "esm",
    metafile: true,
    write: false,
  });
  const modules = Object.entries(Object.values(metafile.outputs)[0].inputs);
  const paths = modules.filter(([, part]) => part.bytesInOutput > 0).map(([path]) => path);
  return { code: outputFiles[0].text, paths };
}

const bundles = {
  Rolldown: await withRolldown(),
  esbuild: withEsbuild(entry),
  "esbuild and cereal-ts/types": withEsbuild(bySubpath),
};
const gzipped = ({ code }) => gzipSync(code, { level: 9 }).length;

function checkRuns(code) {
  const printed = execFileSync(process.execPath, ["--input-type=module"], { input: code });
  assert.equal(`${printed}`, '{"name":"Ada","items":[{"name":"rope","count":2,"weight":1.5}]}\n');
}

for (const [bundler, bundle] of Object.entries(bundles)) {
  console.log(`binary alone, with ${bundler}: ${gzipped(bundle)} bytes gzipped`);

  test(`the bundle of ${bundler} runs`, () => checkRuns(bundle.code));

  test(`${bundler} leaves out the XML parser and every other format`, () => {
    const paths = bundle.paths.map((path) => path.replaceAll("\\", "/"));
    assert.ok(paths.some((path) => path.includes("dist/esm/archives/binary/")));
    const isNeeded =
      /binary-only\.mjs$|dist\/esm\/(index|core|generate|types|archives\/(binary|bytes))\b/;
    assert.deepEqual(
      paths.filter((path) => !isNeeded.test(path)),
      [],
    );
  });
}

for (const [bundler, bundle] of Object.entries(BUNDLERS)) {
  for (const platform of ["browser", "node"]) {
    test(`${bundler} for ${platform} comes within a fifth of Rolldown`, async () => {
      const code = await bundle(bundler === "esbuild" ? bySubpath : entry, platform);
      const size = gzipped({ code });
      console.log(`binary alone, with ${bundler} for ${platform}: ${size} bytes gzipped`);
      checkRuns(code);
      assert.ok(size <= 1.2 * gzipped(bundles.Rolldown), `it has ${size}`);
    });
  }
}

test(`Rolldown's bundle is under ${LIMIT} bytes gzipped`, () => {
  const size = gzipped(bundles.Rolldown);
  assert.ok(size < LIMIT, `it has ${size}`);
});

test(`a page with a store loads under ${STORE_LIMIT} bytes gzipped, and no code for edits`, async () => {
  const { output } = await build({
    input: fileURLToPath(new URL("store-page.mjs", import.meta.url)),
    tsconfig: false,
    write: false,
    output: { minify: true },
  });
  const loaded = output.filter((chunk) => !chunk.isDynamicEntry);
  const size = loaded.reduce((sum, chunk) => sum + gzipped(chunk), 0);
  console.log(`a store on localStorage, with Rolldown: ${size} bytes gzipped`);
  assert.ok(size < STORE_LIMIT, `it has ${size}`);
  const paths = loaded.flatMap((chunk) =>
    Object.keys(chunk.modules).filter((path) => chunk.modules[path].renderedLength > 0),
  );
  const isNeedless = /esm.(edit.(?!id-name)|types.dynamic|archives.(xml|binary|json.direct))/;
  assert.deepEqual(
    paths.filter((path) => isNeedless.test(path)),
    [],
  );
});
