import { BinaryInputArchive, t } from "cereal-ts";
import { expectError, formats, hex, savedBy } from "../support/formats";

const Row = t.struct({ n: t.uint8 }, { version: 1 });
const rows = [{ n: 1 }, { n: 2 }, { n: 3 }];

describe.each(formats)("$name", ({ Output, Input }) => {
  const stored = (items) =>
    savedBy(Output, (ar) => ar.save("rows", items, t.vector(Row)).save("after", 9, t.uint8));
  const saveEach = (items, count) =>
    savedBy(Output, (ar) => ar.saveEach("rows", items, count, Row).save("after", 9, t.uint8));

  test.each([[rows], [[]]])("saveEach and loadEach deal in an ordinary vector: %j", (items) => {
    expect(saveEach(items.values(), items.length)).toEqual(stored(items));
    using ar = new Input(stored(items));
    expect([...ar.loadEach("rows", Row)]).toEqual(items);
    expect(ar.load("after", t.uint8)).toBe(9);
  });

  test("saveEach refuses too few items, and stops an iterator that has too many", () => {
    expectError(() => saveEach(rows, 4), "misuse", "rows: saveEach was told 4 items, and found 3");
    let isStopped = false;
    function* endless() {
      try {
        for (;;) yield rows[0];
      } finally {
        isStopped = true;
      }
    }
    expectError(() => saveEach(endless(), 2), "misuse", "found more");
    expect(isStopped).toBe(true);
    expectError(() => saveEach(rows, -1), "misuse", "a whole number");
  });

  test.each([0, 1])(
    "saveEach refuses an iterator that saves between its items (%p left)",
    (left) => {
      function* meddling(ar) {
        yield 1;
        ar.save(null, 2, t.uint8);
        if (left) yield 3;
      }
      const use = (ar) => ar.saveEach(null, meddling(ar), 1 + left, t.uint8);
      expectError(() => savedBy(Output, use), "misuse", "iterator used the archive");
    },
  );

  test("errors name the item", () => {
    expect(expectError(() => saveEach([{ n: 1 }, { n: -1 }], 2), "out_of_range").path).toBe(
      "rows[1].n",
    );
    const items = new Input(stored(rows)).loadEach(
      "rows",
      t.struct({ n: t.enum({ One: 1 }, t.uint8) }, { version: 1 }),
    );
    expect(expectError(() => [...items], "out_of_range").path).toBe("rows[1].n");
  });

  test.each([0, 1, 3])(
    "after leaving loadEach at item %p, the next load skips the rest",
    (taken) => {
      using ar = new Input(stored(rows));
      const items = ar.loadEach("rows", Row);
      for (let index = 0; index < taken; index++) items.next();
      items.return();
      expect(items.next().done).toBe(true);
      expect(ar.load("after", t.uint8)).toBe(9);
    },
  );

  test("the archive refuses other work during loadEach, which can then go on", () => {
    using ar = new Input(stored(rows));
    const [items, seen] = [ar.loadEach("rows", Row), []];
    expectError(() => ar.load("after", t.uint8), "misuse", "a loadEach is under way");
    for (const row of items) seen.push(row);
    expect(seen).toEqual(rows);
  });

  test("closing during loadEach is allowed, and ends it with an error", () => {
    const ar = new Input(stored(rows));
    const items = ar.loadEach("rows", Row);
    ar.close();
    expectError(() => items.next(), "misuse", "is closed");
  });

  test("a hook may break out of a loadEach, but not abandon one", () => {
    const bytes = savedBy(Output, (ar) =>
      ar.save(null, [{ rows }, { rows }], t.vector(t.struct({ rows: t.vector(Row) }))),
    );
    const loadAll = (take) => [
      ...new Input(bytes).loadEach(
        null,
        t.custom({ save() {}, load: (ar) => take(ar.loadEach("rows", Row)) }),
      ),
    ];
    expect(loadAll(([first]) => first)).toEqual([{ n: 1 }, { n: 1 }]);
    expectError(() => loadAll((items) => items.next()), "misuse", "a loadEach is under way");
  });
});

test("loadEach reads an item only when asked", () => {
  const ar = new BinaryInputArchive(hex("0200000000000000 01 ff"));
  const items = ar.loadEach(null, t.bool);
  expect([ar.position, items.next().value, ar.position]).toEqual([8, true, 9]);
  expectError(() => items.next(), "out_of_range");
});
