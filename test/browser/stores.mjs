/* global app */

import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { bundle } from "../../examples/browser/bundle.mjs";
import { testsInTabs } from "./tabs.mjs";

/** Registers the tests. Any page of `url` will do, since they need only its origin. */
export function testStores(browser, url) {
  const { outputFiles, metafile } = bundle(
    fileURLToPath(new URL("store-page.mjs", import.meta.url)),
    {
      format: "iife",
      splitting: false,
      globalName: "app",
      // A new tab is blank at first, and has no storage.
      banner: { js: 'if (location.protocol === "http:") {' },
      footer: { js: "window.app = app; }" },
      metafile: true,
    },
  );

  const inTabs = testsInTabs(browser, url, outputFiles[0].text);

  const stored = (page, where, key = "state") =>
    page.evaluate(([where, key]) => app.storages[where].getItem(key), [where, key]);

  test("a bundle with a store has no XML", () => {
    const used = Object.entries(Object.values(metafile.outputs)[0].inputs)
      .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
      .map(([path]) => path);
    assert.ok(used.some((path) => path.includes("dist/esm/store/replica")));
    assert.deepEqual(
      used.filter((path) => /archives\/xml|fast-xml-parser/.test(path)),
      [],
    );
  });

  for (const where of ["localStorage", "IndexedDB"]) {
    for (const options of [{}, { isBinary: true }, { gzip: true }]) {
      inTabs(
        `a store in ${where} survives a reload, with ${JSON.stringify(options)}`,
        async (tab) => {
          const page = await tab();
          await page.evaluate(
            async (args) => {
              const store = await app.open(...args);
              store.update((state) => state.notes.set("é", new Date(5)));
              await store.close();
            },
            [where, options],
          );
          await page.reload();
          const time = await page.evaluate(
            async (args) => (await app.open(...args)).value.notes.get("é").getTime(),
            [where, options],
          );
          assert.equal(time, 5);
          if (!options.gzip) return;
          const text = gunzipSync(Buffer.from(await stored(page, where), "base64"));
          assert.deepEqual(JSON.parse(text).notes, [["é", "1970-01-01T00:00:00.005Z"]]);
        },
      );
    }

    inTabs(`zustand in ${where} keeps what it cannot read, and survives a reload`, async (tab) => {
      const page = await tab();
      const step = async (where) => {
        const store = app.zustand(where);
        const wasAtOnce = store.persist.hasHydrated();
        if (!wasAtOnce) await new Promise(store.persist.onFinishHydration);
        await store.getState().step();
        return [store.getState().left, wasAtOnce, app.errors];
      };
      await page.evaluate((where) => app.storages[where].setItem("state", "{ half"), where);
      const [left, wasAtOnce, errors] = await page.evaluate(step, where);
      assert.deepEqual([left, wasAtOnce, errors.length], [1, where === "localStorage", 1]);
      await page.reload();
      assert.deepEqual(await page.evaluate(step, where), [2, wasAtOnce, []]);
      assert.equal(await stored(page, where, "state.copy-1"), "{ half");
    });
  }

  inTabs("two tabs that save to IndexedDB at once keep each other's changes", async (tab) => {
    const pages = { left: await tab(), right: await tab() };
    const count = async (side) => {
      const store = await app.open("IndexedDB");
      for (let turn = 1; turn <= 50; turn++) {
        store.update((state) => state[side]++);
        await store.flush();
        const saved = JSON.parse(await app.storages.IndexedDB.getItem("state"))[side];
        if (saved !== turn) throw new Error(`${side} went back from ${turn} to ${saved}`);
      }
    };
    await Promise.all(Object.entries(pages).map(([side, page]) => page.evaluate(count, side)));
    const state = JSON.parse(await stored(pages.left, "IndexedDB"));
    assert.deepEqual(state, { left: 50, right: 50, notes: [] });
    assert.equal(await stored(pages.left, "IndexedDB", "state.copy-1"), undefined);
  });

  inTabs("a change that still waits is saved to localStorage when the page goes", async (tab) => {
    const page = await tab();
    await page.evaluate(async () => {
      const store = await app.open("localStorage", { saveDelay: 1e6 });
      store.update((state) => (state.left = 7));
    });
    assert.equal(await stored(page, "localStorage"), null);
    await page.reload();
    assert.equal(JSON.parse(await stored(page, "localStorage")).left, 7);
  });

  for (const args of [["IndexedDB"], ["localStorage"], ["localStorage", { gzip: true }]]) {
    inTabs(`two tabs that transact lose no step, on ${JSON.stringify(args)}`, async (tab) => {
      const pages = [await tab(), await tab()];
      const count = async (args) => {
        const store = await app.open(...args);
        const steps = [];
        while (steps.length < 100) steps.push(await store.transact((state) => ++state.left));
        return steps;
      };
      const steps = await Promise.all(pages.map((page) => page.evaluate(count, args)));
      assert.deepEqual(
        steps.flat().sort((a, b) => a - b),
        Array.from({ length: 200 }, (_, index) => index + 1),
      );
      assert.equal((await stored(pages[0], args[0], "state.copy-1")) ?? null, null);
    });
  }

  inTabs("two tabs that flush to localStorage at once keep each other's changes", async (tab) => {
    const pages = { left: await tab(), right: await tab() };
    const note = async (side) => {
      const store = await app.open("localStorage");
      for (let turn = 0; turn < 50; turn++) {
        store.update((state) => state.notes.set(side + turn, new Date(0)));
        await store.flush();
      }
    };
    await Promise.all(Object.entries(pages).map(([side, page]) => page.evaluate(note, side)));
    const count = async () => (await app.open("localStorage")).transact(({ notes }) => notes.size);
    assert.equal(await pages.left.evaluate(count), 100);
  });

  for (const event of ["beforeunload", "pagehide", "visibilitychange"]) {
    inTabs(`a change that a listener of ${event} flushes to localStorage is saved`, async (tab) => {
      const page = await tab();
      await page.evaluate(async (event) => {
        const store = await app.open("localStorage");
        addEventListener(event, () => {
          store.update((state) => (state.left = 7));
          store.flush();
        });
      }, event);
      await page.reload();
      assert.equal(JSON.parse(await stored(page, "localStorage")).left, 7);
    });
  }

  inTabs("transact goes on from a write to localStorage that took no lock", async (tab) => {
    const [one, two] = [await tab(), await tab()];
    await two.evaluate(async () => (window.store = await app.open("localStorage")));
    await one.evaluate(async () => {
      await (await app.open("localStorage")).transact((state) => state.left++);
      localStorage.state = '{"left":10,"right":0,"notes":[]}';
    });
    await two.waitForFunction(() => localStorage.state?.includes("10"));
    assert.equal(await two.evaluate(() => window.store.transact((state) => ++state.left)), 11);
  });

  for (const where of ["localStorage", "IndexedDB"]) {
    inTabs(`a save to ${where} goes on without a lock if Web Locks reject`, async (tab) => {
      const page = await tab();
      const seen = await page.evaluate(async (where) => {
        let requests = 0;
        navigator.locks.request = async () => {
          requests++;
          throw new DOMException("The request was denied.", "SecurityError");
        };
        const store = await app.open(where, { saveDelay: 0 });
        store.update((state) => (state.right = 5));
        while (!(await app.storages[where].getItem("state")) && app.errors.length === 0)
          await new Promise((done) => setTimeout(done));
        await store.transact((state) => state.left++);
        return [requests, app.errors, JSON.parse(await app.storages[where].getItem("state"))];
      }, where);
      assert.deepEqual(seen, [2, [], { left: 1, right: 5, notes: [] }]);
    });
  }

  inTabs("with gzip, a change that still waits is saved when the tab is closed", async (tab) => {
    const [page, other] = [await tab(), await tab()];
    await page.evaluate(async () => {
      const store = await app.open("localStorage", { gzip: true, saveDelay: 1e6 });
      await store.flush();
      store.update((state) => (state.left = 7));
    });
    await other.evaluate(async () => {
      window.store = await app.open("localStorage", { gzip: true, watch: true });
    });
    await page.close({ runBeforeUnload: true });
    await other.waitForFunction(() => window.store.value.left === 7);
    assert.equal(await stored(other, "localStorage", "state.copy-1"), null);
  });

  inTabs("with gzip, a page that is hidden and goes on ends with compressed data", async (tab) => {
    const page = await tab();
    const errors = await page.evaluate(async () => {
      const store = await app.open("localStorage", { gzip: true, saveDelay: 1e6 });
      store.update((state) => (state.left = 7));
      document.dispatchEvent(new Event("visibilitychange", { bubbles: true }));
      store.update((state) => (state.right = 8));
      await store.close();
      return app.errors;
    });
    const text = gunzipSync(Buffer.from(await stored(page, "localStorage"), "base64"));
    assert.deepEqual([JSON.parse(text), errors], [{ left: 7, right: 8, notes: [] }, []]);
    assert.equal(await stored(page, "localStorage", "state.copy-1"), null);
  });

  inTabs(
    "a full localStorage keeps the old state, and takes the new when there is room",
    async (tab) => {
      const page = await tab();
      const seen = await page.evaluate(async () => {
        const left = () => JSON.parse(localStorage.getItem("state")).left;
        const store = await app.open("localStorage", { saveDelay: 0 });
        await store.flush();
        app.fillLocalStorage();
        store.update((state) => (state.left = 1000));
        while (app.errors.length === 0) await new Promise((done) => setTimeout(done));
        const whileFull = [await store.flush().catch(({ code }) => code), left()];
        localStorage.removeItem("filler");
        await store.close();
        return [app.errors, whileFull, left()];
      });
      assert.deepEqual(seen, [["QuotaExceededError"], ["io", 0], 1000]);
    },
  );

  inTabs("with no room for a copy, zustand leaves what it cannot read", async (tab) => {
    const page = await tab();
    // Longer than the state, which would therefore fit in its place.
    const unreadable = "?".repeat(1000);
    const lastError = await page.evaluate((text) => {
      localStorage.setItem("state", text);
      app.fillLocalStorage();
      app.zustand("localStorage").getState().step();
      return app.errors.at(-1);
    }, unreadable);
    assert.equal(lastError, "QuotaExceededError");
    assert.equal(await stored(page, "localStorage"), unreadable);
  });

  inTabs("gzip that expands past the limit is refused", async (tab) => {
    const page = await tab();
    const code = await page.evaluate(
      (text) => {
        localStorage.setItem("state", text);
        const opening = app.open("localStorage", { gzip: true, maxExpandedSize: 1 << 20 });
        return opening.catch((error) => error.code);
      },
      gzipSync(Buffer.alloc(20 << 20, " ")).toString("base64"),
    );
    assert.equal(code, "limit");
  });
}
