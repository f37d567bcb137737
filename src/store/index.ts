export { openStore } from "./open-store.js";
export { zustandStorage } from "./zustand.js";

export type { Store } from "./open-store.js";
export type { StoreStorage } from "./storage.js";
