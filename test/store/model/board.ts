// Three releases of one application. Every value that anybody writes is a number of its own, so the
// stored text shows who wrote what.

import { t } from "cereal-ts";

const i = t.int32;
const first = { id: i, title: i, price: i };
const second = { ...first, note: t.maybe(i) };
const toCents = t.migration(second, (card) => ({ ...card, price: card.price * 100 }));

function release(Card, more, pricesBy) {
  const type = t.struct({ cards: t.vector(Card), labels: t.record(i), tags: t.set(i), ...more });
  const initial = () => ({ cards: [], labels: {}, tags: new Set(), ...(more && { colors: {} }) });
  return { type, initial, pricesBy, isWide: !!more };
}

const colors = { colors: t.record(i) };

/** The second adds fields, which the first does not know. The third counts prices in cents. */
export const RELEASES = [
  release(t.struct(first, { version: 1 }), undefined, 1),
  release(t.struct(second, { version: 1 }), colors, 1),
  release(t.struct(second, { version: 2, migrations: { 1: toCents } }), colors, 100),
];

/** What a board says, such as "card 3 title = 9". It may be a value, or the parse of a stored text. */
export function factsOf(board, pricesBy?) {
  const entries = (name) =>
    Object.entries(board[name] ?? {}).map(([k, n]) => `${name} ${k} = ${n}`);
  const cards = board.cards.flatMap(({ id, title, price, note, cereal_class_version }) => [
    `card ${id} title = ${title}`,
    `card ${id} price = ${price / (pricesBy ?? (cereal_class_version === 2 ? 100 : 1))}`,
    ...(note === undefined ? [] : [`card ${id} note = ${note}`]),
  ]);
  const tags = [...board.tags].map((tag) => `tag ${tag}`);
  return [...cards, ...entries("labels"), ...entries("colors"), ...tags];
}

/** Changes a board. `n` is a new number, `at` chooses among the cards and tags that it `mayTouch`. */
export function change(kind, board, { n, at, key, mayTouch, pricesBy, isWide }) {
  const { cards, labels, tags } = board;
  const own = cards.filter(({ id }) => mayTouch(id));
  const card = own[at % own.length];
  const place = cards.indexOf(card);
  if (kind === "add")
    cards.splice(at % (cards.length + 1), 0, { id: n, title: n, price: n * pricesBy });
  if (kind === "label") labels[key] = n;
  if (kind === "unlabel") delete labels[key];
  if (kind === "color" && isWide) board.colors[key] = n;
  if (kind === "tag") tags.add(n);
  if (kind === "untag") tags.delete([...tags].find(mayTouch));
  if (!card) return;
  if (kind === "retitle") card.title = n;
  if (kind === "reprice") cards[place] = { ...card, price: n * pricesBy };
  if (kind === "note" && isWide) card.note = n;
  if (kind === "move") cards.unshift(...cards.splice(place, 1));
  if (kind === "delete") cards.splice(place, 1);
}

export const CHANGES = [
  ...["add", "add", "add", "label", "unlabel", "color", "tag", "untag"],
  ...["retitle", "reprice", "note", "move", "delete"],
];
