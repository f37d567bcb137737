// Drives examples/browser/board.

import { t } from "cereal-ts";
import { openStore } from "cereal-ts/store";
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { beside } from "../../examples/browser/bundle.mjs";
import { testsInTabs } from "./tabs.mjs";

const FIRST = "Open a second tab";

/** The server's markup is there before the script has run. React marks the elements that it runs. */
async function live(page) {
  await page.waitForFunction(() =>
    Object.keys(document.querySelector("form")).some((key) => key.startsWith("__react")),
  );
  return page;
}

async function add(page, title) {
  await page.fill("input", title);
  await page.press("input", "Enter");
}

/** Adds a card at each of the times, which are the same in all tabs. */
async function addAt([name, times]) {
  const form = document.querySelector("form");
  for (const [index, time] of times.entries()) {
    await new Promise((done) => setTimeout(done, time - Date.now()));
    form.elements.title.value = `${name} ${index}`;
    form.requestSubmit();
  }
}

async function expectCards(page, column, titles) {
  const cards = page.getByRole("region", { name: column }).locator(".card");
  // If they never come, the comparison says more than the timeout does.
  await cards
    .nth(titles.length - 1)
    .waitFor({ timeout: 10_000 })
    .catch(() => {});
  assert.deepEqual((await cards.allTextContents()).sort(), titles.toSorted());
}

function storedKeys(where) {
  if (where === "localStorage") return Object.keys(localStorage);
  return new Promise((resolve) => {
    indexedDB.open("keyval-store").onsuccess = ({ target: { result: database } }) => {
      const request = database.transaction("keyval").objectStore("keyval").getAllKeys();
      request.onsuccess = () => resolve(request.result);
    };
  });
}

export function testBoard(browser, url) {
  const inTabs = testsInTabs(browser, `${url}board/`);

  test("the board renders on a server, which has no localStorage", async () => {
    const html = await (await fetch(`${url}board/`)).text();
    assert.ok(html.includes(`<h2>To do</h2><button class="card">${FIRST}</button>`), html);
  });

  for (const where of ["localStorage", "IndexedDB"]) {
    inTabs(`two boards on ${where} show each other's cards, with no copy`, async (tab, context) => {
      const notices = [];
      context.on("console", (message) => notices.push(message.text()));
      const pages = [await live(await tab(`?${where}`)), await live(await tab(`?${where}`))];
      const titles = [FIRST];
      const expectAll = async () => {
        for (const page of pages) await expectCards(page, "To do", titles);
      };
      for (const [index, title] of ["Wash", "Dry"].entries()) {
        await add(pages[index], title);
        titles.push(title);
        await expectAll();
      }

      const times = Array.from({ length: 12 }, (_, index) => Date.now() + 200 + 130 * index);
      await Promise.all(pages.map((page, index) => page.evaluate(addAt, ["AB"[index], times])));
      titles.push(...times.flatMap((_, index) => [`A ${index}`, `B ${index}`]));
      await expectAll();

      await pages[0].getByText(FIRST).click();
      await expectCards(pages[1], "Doing", [titles.shift()]);
      await pages[1].reload();
      await expectAll();
      assert.deepEqual(await pages[0].evaluate(storedKeys, where), ["board"]);
      assert.deepEqual(
        notices.filter((text) => !text.includes("404")),
        [],
      );
    });
  }

  inTabs("only a text with a comment loads the code for edits", async (tab, context) => {
    const scripts = [];
    context.on("request", (request) => scripts.push(request.url()));
    const hasLoadedEdit = () => scripts.some((script) => /\/edits-\w+\.js$/.test(script));
    const page = await live(await tab());
    const save = async (title) => {
      await add(page, title);
      await page.waitForFunction((title) => localStorage.board?.includes(title), title);
    };
    await save("Wash");
    await page.reload();
    await live(page);
    await save("Dry");
    assert.equal(hasLoadedEdit(), false);

    await page.evaluate(() => (localStorage.board = `// Chores\n${localStorage.board}`));
    await page.reload();
    await live(page);
    await save("Fold");
    assert.equal(hasLoadedEdit(), true);
    assert.match(await page.evaluate(() => localStorage.board), /^\/\/ Chores\n\{/);
    assert.deepEqual(await page.evaluate(storedKeys, "localStorage"), ["board"]);
  });

  test("a store is one of Svelte's, to its get and derived", async () => {
    const path = createRequire(beside("board/")).resolve("svelte/store");
    const { derived, get } = await import(pathToFileURL(path));
    const store = await openStore(() => undefined, "list", t.vector(t.int32), { initial: [1] });
    assert.equal(get(store), store.value);
    const lengths = [];
    const length = derived(store, (list) => list.length);
    const stop = length.subscribe((value) => lengths.push(value));
    store.update((list) => list.push(2));
    store.set([]);
    await store.transact((list) => list.push(1, 2, 3));
    await store.clear();
    stop();
    store.set([1, 2, 3, 4]);
    assert.deepEqual([lengths, get(length)], [[1, 2, 0, 3, 1], 4]);
    await store.close();
  });
}
