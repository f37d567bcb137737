import { binary, t } from "cereal-ts";
import { expectError, formats, fromJson, hex, roundTrip } from "../support/formats";

class Square {
  side = 1;
  get area() {
    return this.side ** 2;
  }
  get corners() {
    return [0, this.side];
  }
  serialize(ar) {
    ar.fields(this, { area: t.float32, side: t.float64, corners: t.vector(t.float64) });
  }
}

class Frozen {
  constructor(readonly n = 0) {
    Object.freeze(this);
  }
  serialize(ar) {
    ar.fields(this, { n: t.uint8 });
  }
}

test.each(formats)("$name loads getters that give the stored values, hot or not", ({ format }) => {
  const squares = Array(300).fill(Object.assign(new Square(), { side: 0.1 }));
  expect(roundTrip(format, squares, t.vector(Square))).toStrictEqual(squares);
});

test("a getter that gives another value names the way out", () => {
  const error = expectError(
    () => fromJson('{"area":5,"side":2,"corners":[0,2]}', Square),
    "misuse",
    /read-only.*5.*loadAndConstruct/,
  );
  expect(error.path).toBe("area");
});

test("a class that freezes itself saves, and loads only what it has anyway", () => {
  expect(binary.encode(new Frozen(7), Frozen)).toEqual(hex("07"));
  expect(binary.decode(hex("00"), Frozen)).toStrictEqual(new Frozen(0));
  expectError(() => binary.decode(hex("07"), Frozen), "misuse", "loadAndConstruct");
});

test("an error of a setter stays that error", () => {
  class Picky {
    set n(_) {
      throw new TypeError("no");
    }
    serialize(ar) {
      ar.fields(this, { n: t.uint8 });
    }
  }
  expectError(() => binary.decode(hex("07"), Picky), "hook", "no");
});
