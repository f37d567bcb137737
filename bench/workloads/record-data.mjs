import { t } from "cereal-ts";
import { seeded } from "../random.mjs";

/** About 250 bytes each in binary. One name in ten is not ASCII. */
export function makeRecords(count) {
  const { fraction, int, list, word, words } = seeded(1);
  return list(count, (id) => ({
    id,
    name: words(2, id % 10 === 0 ? "aeioulnrstéüñøł" : undefined),
    email: [word(5, 12), "@", word(4, 9), ".example"].join(""),
    age: int(18, 90),
    active: fraction() < 0.5,
    balance: int(0, 10_000_000) / 100,
    created: 1_600_000_000_000 + int(0, 2e11),
    position: { x: fraction() * 1000, y: fraction() * 1000, z: fraction() * 1000 },
    tags: list(int(0, 5), () => word(3, 10)),
    scores: list(int(0, 8), () => int(-1000, 100_000)),
    note: words(int(0, 12)),
  }));
}

export const Records = t.vector(
  t.struct({
    id: t.uint32,
    name: t.string,
    email: t.string,
    age: t.uint8,
    active: t.bool,
    balance: t.float64,
    created: t.int64AsNumber,
    position: t.struct({ x: t.float64, y: t.float64, z: t.float64 }),
    tags: t.vector(t.string),
    scores: t.vector(t.int32),
    note: t.string,
  }),
);

export function makeFlatRecords(count) {
  return makeRecords(count).map(({ id, name, email, age, active, balance, created, note }) => ({
    id,
    name,
    email,
    age,
    active,
    balance,
    created,
    note,
  }));
}

export const FlatRecords = t.vector(
  t.struct({
    id: t.uint32,
    name: t.string,
    email: t.string,
    age: t.uint8,
    active: t.bool,
    balance: t.float64,
    created: t.int64AsNumber,
    note: t.string,
  }),
);
