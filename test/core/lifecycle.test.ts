import {
  BinaryInputArchive,
  BinaryOutputArchive,
  JSONInputArchive,
  MemorySink,
  t,
} from "cereal-ts";
import { errorOf, expectError, formats, hex, savedBy } from "../support/formats";

/** A sink that records the calls that it gets, and has these methods instead of its own. */
function recordingSink(overrides = {}) {
  const calls = [];
  const methods = ["open", "write", "close", "abort"].map((name) => [name, () => calls.push(name)]);
  return { calls, ...Object.fromEntries(methods), ...overrides };
}

const shared = {
  value: (ar) => ar.value("a", 1, t.uint8),
  fields: (ar) => ar.fields({ a: 1 }, { a: t.uint8 }),
  base: (ar) => ar.base({}, t.struct({})),
  size: (ar) => ar.size(0),
  defer: (ar) => ar.defer(() => {}),
  serializeDeferments: (ar) => ar.serializeDeferments(),
  startNode: (ar) => ar.startNode(),
  finishNode: (ar) => ar.finishNode(),
  registerSharedPointer: (ar) => ar.registerSharedPointer(1, {}),
};
const outputUses = Object.values({
  ...shared,
  save: (ar) => ar.save("a", 1, t.uint8),
  saveEach: (ar) => ar.saveEach("a", [], 0, t.uint8),
  saveBinaryValue: (ar) => ar.saveBinaryValue(hex("00")),
  registerPolymorphicType: (ar) => ar.registerPolymorphicType("A"),
});
const inputUses = Object.values({
  ...shared,
  load: (ar) => ar.load("a", t.uint8),
  loadInto: (ar) => ar.loadInto("a", {}),
  loadEach: (ar) => ar.loadEach("a", t.uint8),
  loadBinaryValue: (ar) => ar.loadBinaryValue(1),
  has: (ar) => ar.has("a"),
  getNodeName: (ar) => ar.getNodeName(),
  getSharedPointer: (ar) => ar.getSharedPointer(0),
  getPolymorphicName: (ar) => ar.getPolymorphicName(1),
  registerPolymorphicName: (ar) => ar.registerPolymorphicName(1, "A"),
});

describe.each(formats)("$name", ({ Output, Input }) => {
  const saveOne = (ar) => ar.save("a", 1, t.uint8);

  test("a using block closes the archive, once", () => {
    const sink = recordingSink();
    {
      using ar = new Output(sink);
      saveOne(ar).close();
      ar.abort();
    }
    expect(sink.calls).toEqual(["open", "write", "close"]);
  });

  test("the user's own exception in a using block still publishes", () => {
    const sink = new MemorySink();
    expect(() => {
      using ar = new Output(sink);
      saveOne(ar);
      throw new Error("mine");
    }).toThrow("mine");
    expect(new Input(sink.bytes()).load("a", t.uint8)).toBe(1);
  });

  test("any use after close is an error", () => {
    const output = new Output(new MemorySink());
    const input = new Input(savedBy(Output, saveOne));
    output.close();
    input.close();
    for (const use of outputUses) expectError(() => use(output), "misuse", "is closed");
    for (const use of inputUses) expectError(() => use(input), "misuse", "is closed");
  });

  test("abort publishes nothing", () => {
    const sink = recordingSink();
    const ar = saveOne(new Output(sink));
    ar.abort();
    ar.close();
    expect(sink.calls).toEqual(["open", "abort"]);
    expectError(() => saveOne(ar), "misuse", "abort() was called");
  });

  test("a save that throws fails the archive, and closing hides no error", () => {
    const sink = new MemorySink();
    let error;
    const escaped = errorOf(() => {
      using ar = new Output(sink);
      error = errorOf(() => ar.save("a", [256], t.vector(t.uint8)));
      for (const use of outputUses) expect(errorOf(() => use(ar)).cause).toBe(error);
      throw error;
    });
    expect(escaped).toBe(error);
    expect(expectError(() => sink.bytes(), "misuse", "a[0]: expected uint8").cause).toBe(error);
  });

  test("a hook cannot swallow a failed save", () => {
    const swallowing = t.custom({
      save: (ar) => void errorOf(() => ar.save("n", -1, t.uint8)),
      load() {},
    });
    expectError(
      () => savedBy(Output, (ar) => ar.save("a", 0, swallowing)),
      "misuse",
      "stopped earlier",
    );
  });

  test("a load that throws part of the way fails the archive", () => {
    const ar = new Input(savedBy(Output, (ar) => ar.save("a", [2], t.vector(t.uint8))));
    const error = errorOf(() => ar.load("a", t.vector(t.bool)));
    for (const use of inputUses) expect(errorOf(() => use(ar)).cause).toBe(error);
    ar.close();
  });

  test.each(["write", "close"])(
    "a sink whose %s throws gives an io error, and is aborted",
    (method) => {
      const cause = new Error("disk full");
      const sink = recordingSink({
        [method]() {
          throw cause;
        },
      });
      expect(expectError(() => saveOne(new Output(sink)).close(), "io", "disk full").cause).toBe(
        cause,
      );
      expect(sink.calls.at(-1)).toBe("abort");
    },
  );

  test("a sink is required", () => {
    expectError(() => new Output(), "misuse", "expected a sink");
  });
});

test("a load may carry on after asking for an absent name, but not after one deeper down", () => {
  const ar = new JSONInputArchive('{"a":1,"b":{}}');
  expectError(() => ar.load("absent", t.uint8), "missing_field");
  expect(ar.load("a", t.uint8)).toBe(1);
  expectError(() => ar.load("b", t.struct({ absent: t.uint8 })), "missing_field");
  expectError(() => ar.load("a", t.uint8), "misuse", "stopped earlier");
});

test("position counts the bytes saved and loaded", () => {
  const bytes = savedBy(BinaryOutputArchive, (ar) => {
    expect([ar.position, ar.save(null, "ab", t.string).position]).toEqual([0, 10]);
  });
  const ar = new BinaryInputArchive(bytes);
  ar.load(null, t.uint64);
  expect(ar.position).toBe(8);
});

describe("MemorySink", () => {
  test("gives nothing while its archive is open, and collects archives in a row", () => {
    const sink = new MemorySink();
    for (const letter of "ab") {
      using ar = new BinaryOutputArchive(sink);
      ar.save(null, letter, t.char);
      expectError(() => sink.bytes(), "misuse", "still open");
      expectError(() => sink.text(), "misuse", "still open");
    }
    expect([sink.bytes(), sink.text()]).toEqual([hex("6162"), "ab"]);
  });

  test("gives no bytes for an empty archive", () => {
    expect(savedBy(BinaryOutputArchive, () => {})).toEqual(hex(""));
  });

  test("refuses to turn binary into text", () => {
    const sink = new MemorySink();
    new BinaryOutputArchive(sink).save(null, 255, t.uint8).close();
    expectError(() => sink.text(), "encoding", "use bytes()");
  });
});
