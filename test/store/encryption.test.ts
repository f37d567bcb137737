// The recipe of docs/stores.md.

import { binary, t } from "cereal-ts";
import { transformSync } from "esbuild";
import { compileFunction } from "node:vm";
import { examplesIn, read } from "../docs/markdown";
import { keys, memory, open } from "./support";

const { code } = examplesIn(read("docs/stores.md")).find(({ name }) => name === "encrypted.ts");
const recipe = { exports: {} };
compileFunction(transformSync(code, { loader: "ts", format: "cjs" }).code, ["module"])(recipe);
const { encrypted } = recipe.exports;

const newKey = () =>
  crypto.subtle.generateKey({ name: "AES-GCM", length: 256 }, false, ["encrypt", "decrypt"]);

describe.each([[{}], [{ format: binary }]])("with the options %#", (options) => {
  test("no plain text is stored, in a copy or elsewhere", async () => {
    const storage = memory();
    const vault = encrypted(storage, await newKey());
    const stores = [
      await open(vault, t.string, "", options),
      await open(vault, t.string, "", options),
    ];
    for (const [index, store] of stores.entries()) {
      store.set(`secret ${index}`);
      await store.close();
    }
    expect(keys(storage)).toEqual(["state", "state.copy-1"]);
    for (const text of storage.items.values()) expect(text + atob(text)).not.toContain("secret");
    expect((await open(vault, t.string, "", options)).value).toBe("secret 1");
  });

  test.each(["error", "reset", "salvage"])(
    "a wrong key overwrites nothing under %j",
    async (onUnreadable) => {
      const storage = memory();
      await (await open(encrypted(storage, await newKey()), t.string, "secret", options)).close();
      const opening = open(encrypted(storage, await newKey()), t.string, "", {
        ...options,
        onUnreadable,
      });
      await expect(opening).rejects.toMatchObject({ code: "io" });
      expect(storage.writes).toEqual(["state"]);
    },
  );
});
