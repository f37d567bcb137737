// The state, and its store.

import { t } from "cereal-ts";
import { type Store, openStore } from "cereal-ts/store";
import { del, get, set } from "idb-keyval";

export const COLUMNS = ["To do", "Doing", "Done"];

const Card = t.struct({ id: t.string, title: t.string, column: t.uint8 });
const Board = t.struct({ cards: t.vector(Card) });

export type Card = t.Infer<typeof Card>;
export type BoardStore = Store<t.Infer<typeof Board>>;

const storages = {
  // A server has no localStorage, and there the store keeps its state in memory.
  localStorage: () => localStorage,
  IndexedDB: { getItem: get, setItem: set, removeItem: del },
};

export function openBoard(where: keyof typeof storages): Promise<BoardStore> {
  return openStore(storages[where], "board", Board, {
    initial: () => ({ cards: [{ id: "first", title: "Open a second tab", column: 0 }] }),
    watch: true,
    // The page's policy forbids `new Function`.
    generateCode: false,
  });
}
