export { openStore } from "./open-store.js";
export { zustandStorage } from "./zustand.js";

export type { StoreStorage } from "./storage/contract.js";
export type { Store } from "./store.js";
