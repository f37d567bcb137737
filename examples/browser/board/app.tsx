import { type SubmitEvent, useSyncExternalStore } from "react";
import { type BoardStore, COLUMNS, type Card } from "./board.js";

export function App({ store }: { store: BoardStore }) {
  useSyncExternalStore(
    store.subscribe,
    () => store.revision,
    () => 0,
  );

  function add(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const title = String(new FormData(event.currentTarget).get("title"));
    store.update((board) => board.cards.push({ id: crypto.randomUUID(), title, column: 0 }));
    event.currentTarget.reset();
  }

  // A change from another tab replaces `store.value`, so a card is looked up anew by its id.
  function advance({ id }: Card): void {
    store.update((board) => {
      const index = board.cards.findIndex((card) => card.id === id);
      if (index >= 0 && ++board.cards[index].column === COLUMNS.length)
        board.cards.splice(index, 1);
    });
  }

  return (
    <>
      <form onSubmit={add}>
        <input name="title" aria-label="Title" required /> <button>Add a card</button>
      </form>
      <div className="columns">
        {COLUMNS.map((name, column) => (
          <section key={name} aria-label={name}>
            <h2>{name}</h2>
            {store.value.cards
              .filter((card) => card.column === column)
              .map((card) => (
                <button key={card.id} className="card" onClick={() => advance(card)}>
                  {card.title}
                </button>
              ))}
          </section>
        ))}
      </div>
    </>
  );
}
