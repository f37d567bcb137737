// A page that keeps a struct in localStorage.

import { t } from "cereal-ts";
import { openStore } from "cereal-ts/store";

const Settings = t.struct({ volume: t.uint8, recent: t.vector(t.string) });

const store = await openStore(() => localStorage, "settings", Settings, {
  initial: { volume: 5, recent: [] },
  watch: true,
});
store.update((settings) => settings.recent.push("rope"));
await store.close();
console.log(JSON.stringify(store.value));
