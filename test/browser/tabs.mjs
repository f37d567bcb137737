import assert from "node:assert/strict";
import { test } from "node:test";

/**
 * Gives a `test` whose body gets a function that opens a tab. The tabs of one test share their storages,
 * and none may have an uncaught error.
 */
export function testsInTabs(browser, url, initScript) {
  return (name, body) =>
    test(name, { timeout: 120_000 }, async () => {
      const context = await browser.newContext();
      const uncaught = [];
      context.on("weberror", (event) => uncaught.push(event.error()));
      if (initScript) await context.addInitScript(initScript);
      try {
        const tab = async (query = "") => {
          const page = await context.newPage();
          await page.goto(url + query);
          return page;
        };
        await body(tab, context);
      } finally {
        await context.close();
      }
      assert.deepEqual(uncaught, []);
    });
}
