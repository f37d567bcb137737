// Drives examples/browser, and then the stores, in Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { serve } from "../../examples/browser/serve.mjs";
import { testBoard } from "./board.mjs";
import { testStores } from "./stores.mjs";

const CAPTION =
  "Confetti à gogo: 600 circles, 400 squares, 4 shared styles, 1000 links back to the drawing";

// How each format stores the start of the root: the first sight of pointer 1, then version 1.
const beginnings = {
  binary: /^1,0,0,128,1,0,0,0,/,
  portableBinary: /^1,1,0,0,128,1,0,0,0,/,
  json: /^\{\s+"value0": \{\s+"ptr_wrapper": \{\s+"id": 2147483649,/,
  xml: /^<\?xml [^>]+>\s+<cereal>\s+<value0>\s+<ptr_wrapper>\s+<id>2147483649</,
  nameValue: /^value0 =\s+\{\s+ptr_wrapper =\s+\{\s+id = 2147483649\s/,
};

function findChromium() {
  const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const path = process.env.CHROMIUM ?? candidates.find((candidate) => existsSync(candidate));
  if (path) return path;
  throw new Error("chromium is not on PATH; install it, or set CHROMIUM to its path");
}

const browser = await chromium.launch({
  executablePath: findChromium(),
  args: [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ],
});
const { server, url } = await serve();
after(async () => {
  await browser.close();
  server.close();
});

function watchPage() {
  window.seen = { violations: [], compiled: 0 };
  addEventListener("securitypolicyviolation", (event) =>
    window.seen.violations.push(event.blockedURI),
  );
  window.Function = new Proxy(Function, {
    construct(Original, parts) {
      const made = new Original(...parts);
      window.seen.compiled++;
      return made;
    },
  });
}

function storedBeginning() {
  return new Promise((resolve) => {
    indexedDB.open("drawings").onsuccess = ({ target: { result: database } }) => {
      const request = database.transaction("slots").objectStore("slots").get("last");
      request.onsuccess = () => resolve(String(request.result.data.slice(0, 200)));
    };
  });
}

async function expectStatus(page, expected) {
  const status = page.locator("output", { hasText: new RegExp(`^(${expected}|Failed)`) });
  assert.match(await status.textContent(), new RegExp(`^${expected}`));
  assert.equal(await page.textContent("figcaption"), CAPTION);
}

/** Saves a random drawing and gets it back. Returns what each of the two page loads saw. */
async function saveAndReload(format, query, contextOptions) {
  const page = await browser.newPage(contextOptions);
  const picture = () => page.locator("canvas").evaluate((canvas) => canvas.toDataURL());
  // Violations are reported in a task of their own.
  const seen = () => page.evaluate(() => new Promise((done) => setTimeout(done, 50, window.seen)));
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.addInitScript(watchPage);

  await page.goto(url + query);
  await expectStatus(page, "Not saved yet");
  const saved = await picture();
  await page.selectOption("select", format);
  await page.click("#save");
  await expectStatus(page, `Saved as ${format}`);
  assert.match(await page.evaluate(storedBeginning), beginnings[format]);
  await page.click("#shuffle");
  await expectStatus(page, "Not saved yet");
  assert.ok((await picture()) !== saved, "a new drawing looks different");
  const whileSaving = await seen();

  await page.reload();
  await expectStatus(page, `Loaded from ${format}`);
  assert.ok((await picture()) === saved, "the loaded drawing looks like the saved one");
  const whileLoading = await seen();

  await page.close();
  assert.deepEqual(errors, []);
  return [whileSaving, whileLoading];
}

for (const example of ["examples/browser", "examples/browser/board"]) {
  test(`${example} compiles with the types of a browser alone`, () => {
    const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
    const folder = fileURLToPath(new URL(`../../${example}`, import.meta.url));
    execFileSync(process.execPath, [tsc, "-p", folder], { stdio: "inherit" });
  });
}

for (const format of Object.keys(beginnings)) {
  test(`${format} survives a reload with no violation when generateCode is false`, async () => {
    for (const seen of await saveAndReload(format, "")) {
      assert.deepEqual(seen, { violations: [], compiled: 0 });
    }
  });

  test(`${format} survives a reload when generated code is refused, and tries once`, async () => {
    for (const seen of await saveAndReload(format, "?generateCode")) {
      assert.deepEqual(seen, { violations: ["eval"], compiled: 0 });
    }
  });

  test(`${format} survives a reload on generated code where no policy forbids it`, async () => {
    for (const seen of await saveAndReload(format, "?generateCode", { bypassCSP: true })) {
      assert.ok(seen.compiled > 0);
    }
  });
}

testStores(browser, url);
testBoard(browser, url);
