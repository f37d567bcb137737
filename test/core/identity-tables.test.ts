import { BinaryOutputArchive, JSONInputArchive, MemorySink, t } from "cereal-ts";
import { expectError, formats, roundTrip } from "../support/formats";

const FIRST = 0x80000000;

test("pointer ids and name ids each count from 1, with the top bit set at first sight", () => {
  const ar = new BinaryOutputArchive(new MemorySink());
  const [a, b] = [{}, {}];
  expect([null, a, b, a, 5, 5].map((value) => ar.registerSharedPointer(value))).toEqual([
    0,
    FIRST + 1,
    FIRST + 2,
    1,
    FIRST + 3,
    FIRST + 4,
  ]);
  expect(["A", "B", "A"].map((name) => ar.registerPolymorphicType(name))).toEqual([
    FIRST + 1,
    FIRST + 2,
    1,
  ]);
});

test("an input archive gives back what was registered, in any order of ids", () => {
  const ar = new JSONInputArchive("{}");
  const ids = [FIRST - 1, 2, 1, 3];
  for (const id of ids) {
    ar.registerSharedPointer(FIRST + id, `object ${id}`);
    ar.registerPolymorphicName(FIRST + id, `name ${id}`);
  }
  for (const id of ids)
    expect([ar.getSharedPointer(id), ar.getPolymorphicName(id)]).toEqual([
      `object ${id}`,
      `name ${id}`,
    ]);
  expect(ar.getSharedPointer(0)).toBeNull();
  expectError(() => ar.getSharedPointer(4), "pointer", "unknown pointer id 4");
  expectError(() => ar.getPolymorphicName(4), "polymorphic", "unknown polymorphic id 4");
  expectError(() => ar.registerPolymorphicName(1, "other"), "polymorphic", "defined twice");
});

test.each(formats)(
  "a pointer written by hand shares identity with t.shared in $name",
  ({ format }) => {
    const Cell = t.struct({ n: t.uint8 });
    const byHand = t.custom({
      save(ar, cell) {
        const id = ar.registerSharedPointer(cell);
        ar.save("id", id, t.uint32);
        if (id >= FIRST) ar.save("data", cell, Cell);
      },
      load(ar) {
        const id = ar.load("id", t.uint32);
        if (id >= FIRST) ar.registerSharedPointer(id, ar.load("data", Cell));
        return ar.getSharedPointer(id % FIRST);
      },
    });
    const [a, b] = [{ n: 1 }, { n: 2 }];
    const copy = roundTrip(
      format,
      [a, a, b, b],
      t.tuple(byHand, t.shared(Cell), t.shared(Cell), byHand),
    );
    expect([...new Set(copy)]).toEqual([a, b]);
  },
);
