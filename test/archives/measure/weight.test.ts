import { t, weightInBytes, weightReport } from "cereal-ts";
import { errorOf } from "../../support/formats";

// The figures follow the table in docs/measuring.md; `npm run bench -- heap` checks that against V8.
const Point = t.struct({ x: t.int32, y: t.int32 });
const POINT = 24 + 2 * 8;
const arrayOf = (length) => 48 + 8 * length;

describe("weightInBytes", () => {
  test.each([
    ["a small integer", 7, t.int32, 0],
    ["a fraction", 0.5, t.float64, 16],
    ["a bigint", 2n ** 63n, t.uint64, 24],
    ["a Latin-1 string", "héllo, world", t.string, 32],
    ["a two-byte string", "€€€€€", t.string, 32],
    ["a string in wrappers, once", "héllo, world", t.optional(t.unique(t.string)), 32],
    ["an object", { x: 1, y: 2 }, Point, POINT],
    ["an array of fractions, unboxed", [0.5, 1.5, 2.5], t.vector(t.float64), arrayOf(3)],
    ["a Map", new Map([[1, 2]]), t.map(t.int32, t.int32), 184],
    ["a Set", new Set([1]), t.set(t.int32), 152],
    ["a Date", new Date(0), t.date, 112],
    ["a record with its keys", { ab: 1 }, t.record(t.int32), 56 + 24],
  ])("weighs %s", (_name, value, type, bytes) => {
    expect(weightInBytes(value, type)).toBe(bytes);
  });

  test("counts an object once however it is reached", () => {
    const point = { x: 1, y: 2 };
    expect(weightInBytes([point, point], t.vector(t.shared(Point)))).toBe(arrayOf(2) + POINT);
    expect(weightInBytes([point, point], t.vector(Point))).toBe(arrayOf(2) + POINT);
  });

  test("follows a cycle once", () => {
    const Link = t.struct({ next: t.shared(t.lazy(() => Link)) });
    const link = { next: null };
    link.next = link;
    expect(weightInBytes(link, t.shared(Link))).toBe(32);
  });

  test("does not follow weak pointers, but counts what a strong one reaches later", () => {
    const point = { x: 1, y: 2 };
    expect(weightInBytes([point], t.vector(t.weak(Point)))).toBe(arrayOf(1));
    expect(weightInBytes([point, point], t.pair(t.weak(Point), t.shared(Point)))).toBe(
      arrayOf(2) + POINT,
    );
  });

  test("counts the whole buffer of typed arrays, once", () => {
    const all = new Float64Array(1000);
    const views = [all.subarray(0, 1), all.subarray(1, 2)];
    expect(weightInBytes(views, t.vector(t.typedArray(Float64Array)))).toBe(
      arrayOf(2) + 3 * 96 + 8000,
    );
  });

  test("sees private fields and deferred values through the hook", () => {
    class Vault {
      #first = { x: 1, y: 2 };
      later = { x: 3, y: 4 };
      serialize(ar) {
        ar.value("first", this.#first, Point);
        ar.value("pin", 0, t.int32);
        ar.defer(() => ar.fields(this, { later: Point }));
      }
    }
    expect(weightInBytes(new Vault(), Vault)).toBe(24 + 2 * 8 + 2 * POINT);
  });

  class Texture {
    path = "a long path that is not counted";
    answer = 1_000_000;
    weightInBytes() {
      return this.answer;
    }
    serialize(ar) {
      ar.fields(this, { path: t.string });
    }
  }

  test("lets a class answer for itself, once when shared", () => {
    const texture = new Texture();
    expect(weightInBytes([texture, texture], t.vector(t.shared(Texture)))).toBe(
      arrayOf(2) + 1_000_000,
    );
  });

  test("refuses an answer that is no size, and says where", () => {
    const texture = Object.assign(new Texture(), { answer: NaN });
    const error = errorOf(() => weightInBytes({ texture }, t.struct({ texture: Texture })));
    expect(error).toMatchObject({ code: "misuse", path: "texture" });
  });

  test("refuses a value that would not save", () => {
    expect(errorOf(() => weightInBytes({ x: 1, y: "2" }, Point))).toMatchObject({
      code: "wrong_type",
      path: "y",
    });
  });
});

describe("weightReport", () => {
  class Sprite {
    name = "sixteen letters!";
    cache = new Uint8Array(4096);
    parent = {};
    serialize(ar) {
      ar.fields(this, { name: t.string, parent: t.weak(t.struct({})) });
    }
  }
  const Scene = t.struct({ origin: Point, sprites: t.vector(Sprite) });
  const report = weightReport(
    { origin: { x: 0, y: 0 }, sprites: [new Sprite(), new Sprite()] },
    Scene,
  );

  test("sums each path over all items, heaviest first", () => {
    expect(report.bytes).toBe(304);
    expect(report.paths).toEqual([
      { path: "sprites", bytes: 224, count: 1 },
      { path: "sprites[]", bytes: 160, count: 2 },
      { path: "sprites[].name", bytes: 64, count: 2 },
      { path: "origin", bytes: 40, count: 1 },
      { path: "origin.x", bytes: 0, count: 1 },
      { path: "origin.y", bytes: 0, count: 1 },
    ]);
  });

  test("lists the objects that hooks hid, but not weak ones", () => {
    expect(report.hidden).toEqual([{ path: "sprites[].cache", count: 2 }]);
  });
});
