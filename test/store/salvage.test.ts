import { binary, nameValue, t, xml } from "cereal-ts";
import { z } from "zod";
import { keys, memory, open } from "./support";

const i = t.int32;
const S = t.struct;

async function salvaged(storage, type, initial, options = {}) {
  const paths = [];
  const onError = (error) => paths.push(error.path);
  const stored = storage.items.get("state");
  const store = await open(storage, type, initial, {
    ...options,
    onUnreadable: "salvage",
    onError,
  });
  expect(storage.items.get("state.copy-1")).toBe(stored);
  await store.close();
  expect(keys(storage)).toEqual(["state", "state.copy-1"]);
  expect((await open(storage, type, initial, options)).value).toEqual(store.value);
  return { value: store.value, paths };
}

test.each([
  ["plain JSON", {}],
  ["JSON", { plain: false }],
  ["XML", { format: xml }],
  ["name = value", { format: nameValue }],
])(
  "in %s, an older release opens a board less the cards that it cannot read",
  async (_, options) => {
    const boardOf = (kinds) => S({ cards: t.vector(t.union("kind", kinds)), title: t.string });
    const note = S({ text: t.string });
    const [a, b] = ["a", "b"].map((text) => ({ kind: "note", text }));
    const poll = { kind: "poll", votes: [1] };
    const storage = memory();
    const Newer = boardOf({ note, poll: S({ votes: t.vector(i) }) });
    await (await open(storage, Newer, { cards: [poll, a, poll, b], title: "x" }, options)).close();

    const { value, paths } = await salvaged(
      storage,
      boardOf({ note }),
      { cards: [], title: "" },
      options,
    );
    expect(value).toEqual({ cards: [a, b], title: "x" });
    expect(paths).toEqual([
      expect.stringMatching(/^cards\[0\]/),
      expect.stringMatching(/^cards\[2\]/),
    ]);
  },
);

test.each([
  ["a field takes its default", i, '"x"', 7, 7, ["it"]],
  ["a t.maybe is absent", t.maybe(i), '"x"', 7, undefined, ["it"]],
  ["a t.withDefault takes its own", t.withDefault(i, 3), "1.5", 7, 3, ["it"]],
  ["a record loses a key", t.record(i), '{"a":1,"b":[]}', {}, { a: 1 }, ["it.b"]],
  ["a Set loses a member", t.set(i), '[1,"x",2]', new Set(), new Set([1, 2]), ["it[1]"]],
  [
    "an inner list loses an item",
    t.vector(t.vector(i)),
    '[[1,"x"],5]',
    [],
    [[1]],
    ["it[0][1]", "it[1]"],
  ],
  ["a tuple goes whole", t.tuple(i, i), '[1,"x"]', [8, 9], [8, 9], ["it[1]"]],
  ["a schema loses an item", t.schema(z.array(z.int())), '[1,"x",2]', [], [1, 2], ["it[1]"]],
  [
    "a schema's field takes its default",
    t.schema(z.object({ a: z.int(), b: z.int() })),
    '{"a":1,"b":"x"}',
    { a: 8, b: 9 },
    { a: 1, b: 9 },
    ["it.b"],
  ],
])("%s", async (_, type, text, first, it, paths) => {
  const storage = memory({ state: `{"it":${text},"n":1}` });
  const result = await salvaged(storage, S({ it: type, n: i }), { it: first, n: 0 });
  expect(result).toEqual({ value: { it, n: 1 }, paths });
});

test("no instance of a newer version is read as today's", async () => {
  const storage = memory();
  const options = { plain: false };
  const listOf = (version) => S({ list: t.vector(S({ cents: i }, { version })), n: i });
  await (
    await open(storage, listOf(2), { list: [{ cents: 1 }, { cents: 2 }], n: 1 }, options)
  ).close();
  const { value } = await salvaged(storage, listOf(1), { list: [], n: 0 }, options);
  expect(value).toEqual({ list: [], n: 1 });
});

test.each([
  ["text that does not parse", '{"n":', {}],
  ["binary data", "AA==", { format: binary }],
])("%s is copied and reported, and the store starts anew", async (_, state, options) => {
  const { value, paths } = await salvaged(memory({ state }), S({ n: i }), { n: 7 }, options);
  expect([value, paths.length]).toEqual([{ n: 7 }, 1]);
});
