import { json, JSONInputArchive, t } from "cereal-ts";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expectError, formats, jsonSavedBy, roundTrip, savedBy } from "../support/formats";
import { runs } from "../support/runs";
import { bundleScript, scratchFolder } from "../support/script";
import { Link, chain } from "./chain";

const later = (ar, name, then = () => {}) =>
  ar.defer(() => {
    ar.save(name, 0, t.uint8);
    then();
  });

test("work runs first in, first out, may defer more, and lands in the open node", () => {
  const text = jsonSavedBy((ar) => {
    later(ar, "a", () => later(ar, "c"));
    later(ar, "b").startNode();
    ar.serializeDeferments();
    ar.finishNode();
  });
  expect(text).toBe('{"value0":{"a":0,"b":0,"c":0}}');
});

test.each([
  [false, '{"a":0,"b":0}'],
  [true, '{"a":0,"a\\u0000#2":0,"b":0}'],
])("with replayDeferments %p, a second run gives %s", (replayDeferments, text) => {
  const use = (ar) => ["a", "b"].forEach((name) => later(ar, name).serializeDeferments());
  expect(jsonSavedBy(use, { replayDeferments })).toBe(text);
});

test.each([false, true])(
  "work that runs the queue itself repeats nothing (replay: %p)",
  (replayDeferments) => {
    const use = (ar) => {
      later(ar, "a", () => ar.serializeDeferments());
      later(ar, "b").serializeDeferments();
    };
    expect(jsonSavedBy(use, { replayDeferments })).toBe('{"a":0,"b":0}');
  },
);

test("replay still starts from the first after work met an absent name", () => {
  const ar = new JSONInputArchive("{}", { replayDeferments: true });
  let runs = 0;
  ar.defer(() => runs++ === 0 && ar.load("absent", t.bool));
  expectError(() => ar.serializeDeferments(), "missing_field");
  ar.serializeDeferments();
  expect(runs).toBe(2);
});

test("encode drains the queue at the root", () => {
  expect(json.encode(chain(2), Link, { indent: 0 })).toBe(
    '{"value0":{"n":0},"next":{"ptr_wrapper":{"id":2147483649,"data":{"n":1}}},"next\\u0000#2":{"ptr_wrapper":{"id":0}}}',
  );
});

describe.each(formats)("$name", ({ format, Output, Input }) => {
  test("closing with work waiting is an error", () => {
    expectError(() => savedBy(Output, (ar) => later(ar, "a")), "misuse", "serializeDeferments()");
    const ar = new Input(format.encode(1, t.uint8)).defer(() => {});
    expectError(() => ar.close(), "misuse", "serializeDeferments()");
  });

  test("asynchronous work is refused", () => {
    expectError(
      () => savedBy(Output, (ar) => ar.defer(async () => {}).serializeDeferments()),
      "misuse",
      "synchronous",
    );
  });

  test.each([{}, { name: "next" }, { inline: true }])("a chain comes back with %j", (options) => {
    expect(roundTrip(format, chain(4), Link, options)).toStrictEqual(chain(4));
  });
});

describe("long chains", () => {
  // Jest's sandbox makes this several times slower than a process of its own.
  const script = bundleScript(join(__dirname, "long-chain.ts"), scratchFolder());

  test.each([
    ["binary", runs(1_000_000)],
    ["json", runs(100_000)],
    ["xml", runs(100_000)],
  ])("%s takes %p nodes", (format, length) => {
    const output = execFileSync(process.execPath, [
      ...process.execArgv,
      script,
      format,
      `${length}`,
    ]);
    expect(JSON.parse(`${output}`)).toEqual({ inOrder: length, end: null });
  });
});
