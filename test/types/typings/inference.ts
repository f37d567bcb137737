import { type Archive, type Type, type TypeLike, binary, json, t } from "cereal-ts";
import { infers, valueOf } from "./exact.js";

// eslint-disable-next-line @typescript-eslint/no-explicit-any
type AnyBuffer = any;

declare class URL {
  constructor(text: string);
  href: string;
}
enum Colour {
  Red,
  Green,
}
enum Mode {
  On = "on",
  Off = "off",
}
class Point {
  x = 0;
  serialize(ar: Archive): void {
    ar.fields(this, { x: t.int32 });
  }
}

// @ts-expect-error -- the check itself can fail
infers(t.bool).is<number>();
// @ts-expect-error -- and is not fooled by `any`
valueOf(JSON.parse("")).is<number>();

infers(t.bool).is<boolean>();
infers(t.float32).is<number>();
infers(t.uint64).is<bigint>();
infers(t.int64AsNumber).is<number>();
infers(t.char).is<string>();
infers(t.date).is<Date>();
infers(t.bytes).is<Uint8Array<AnyBuffer>>();
infers(t.binaryData(4)).is<Uint8Array<AnyBuffer>>();
infers(t.bitset(4)).is<bigint>();
infers(Point).is<Point>();
// An enum and the union of its members differ to `is`; a type fits only with exactly those values.
t.enum(Colour) satisfies Type<Colour>;
t.enum(Colour, t.uint8) satisfies Type<Colour>;
t.enum(Mode) satisfies Type<Mode>;
infers(t.enum({ A: 1, B: 2 })).is<1 | 2>();
infers(t.literal("a", "b")).is<"a" | "b">();
infers(t.struct({ a: t.string, p: Point })).is<{ a: string; p: Point }>();
infers(t.struct({ inner: t.struct({ a: t.bool }) })).is<{ inner: { a: boolean } }>();
infers(t.vector(Point)).is<Point[]>();
infers(t.vector(t.vector(t.bool))).is<boolean[][]>();
infers(t.typedArray(Float64Array)).is<Float64Array<AnyBuffer>>();
infers(t.typedArray(BigInt64Array)).is<BigInt64Array<AnyBuffer>>();
infers(t.array(t.int8, 3)).is<number[]>();
infers(t.tuple(t.int8, Point, t.string)).is<[number, Point, string]>();
infers(t.pair(t.int8, Point)).is<[number, Point]>();
infers(t.set(t.string)).is<Set<string>>();
infers(t.map(t.string, Point)).is<Map<string, Point>>();
infers(t.multimap(t.string, Point)).is<[string, Point][]>();
infers(t.queue(Point)).is<Point[]>();
infers(t.stack(t.bool)).is<boolean[]>();
infers(t.priorityQueue(t.int8)).is<number[]>();
infers(t.optional(Point)).is<Point | undefined>();
infers(t.nullable(t.string)).is<string | null>();
infers(t.variant(t.int8, Point)).is<{ index: 0; value: number } | { index: 1; value: Point }>();
infers(t.shared(Point)).is<Point | null>();
infers(t.weak(t.string)).is<string | null>();
infers(t.unique(t.vector(Point))).is<Point[] | null>();
infers(t.shared(t.polymorphic(Point))).is<Point | null>();
infers(t.complex(t.float64)).is<{ real: number; imag: number }>();
infers(t.timePoint(t.duration(t.int64))).is<bigint>();
infers(t.atomic(t.bool)).is<boolean>();
infers(t.lazy(() => Point)).is<Point>();
infers(t.withDefault(t.int32, 3)).is<number>();
infers(t.withDefault(t.vector(t.string), () => [])).is<string[]>();
infers(t.withDefault(t.literal("a", "b"), "a")).is<"a" | "b">();
infers(t.record(Point)).is<Record<string, Point>>();
infers(t.union("kind", { a: t.struct({ n: t.int8 }), b: t.struct({}) })).is<
  { kind: "a"; n: number } | { kind: "b" }
>();
infers(
  t.minimal(t.string, { save: (url: URL) => url.href, load: (text) => new URL(text) }),
).is<URL>();
infers(t.minimal(t.string, { save: (url) => url.href, load: (s) => new URL(s) })).is<URL>();
infers(
  t.custom({
    save: (ar, pattern: RegExp) => ar.save("source", pattern.source, t.string),
    load: (ar) => new RegExp(ar.load("source", t.string)),
  }),
).is<RegExp>();
infers(
  t.external(Point, { serialize: (ar, point) => ar.fields(point, { x: t.int8 }) }),
).is<Point>();

t.minimal(t.string, { load: (s) => new URL(s), save: (url) => (valueOf(url).is<URL>(), "") });
t.minimal<URL, string>(t.string, { save: (url) => url.href, load: (s) => new URL(s) });
function asText<T>(print: (value: T) => string, parse: (text: string) => T): Type<T> {
  return t.minimal(t.string, { save: print, load: parse });
}
infers(asText(String, Number)).is<number>();

interface Tree {
  label: string;
  children: Tree[];
}
const Tree: Type<Tree> = t.struct({ label: t.string, children: t.vector(t.lazy(() => Tree)) });

t.struct(
  { at: t.pair(t.int8, t.enum(Colour)), all: t.vector(t.union("kind", { dot: t.struct({}) })) },
  {
    version: 1,
    migrations: { 0: t.migration({}, () => ({ at: [1, Colour.Red], all: [{ kind: "dot" }] })) },
  },
);

const Settings = t.struct(
  { volume: t.float32, mode: t.literal("on", "off"), tags: t.vector(t.string) },
  {
    version: 2,
    migrations: {
      1: t.migration({ volume: t.uint8 }, (old) => {
        valueOf(old).is<{ volume: number }>();
        return { volume: old.volume / 100, mode: "on", tags: [] };
      }),
    },
  },
);
infers(Settings).is<{ volume: number; mode: "on" | "off"; tags: string[] }>();

valueOf(binary.encode(new Point(), Point)).is<Uint8Array<ArrayBuffer>>();
valueOf(json.encode([], t.vector(Tree))).is<string>();
valueOf(json.decode("", Point)).is<Point>();
valueOf(json.decode("", t.optional(t.int8))).is<number | undefined>();

function clone<T>(value: T, type: TypeLike<T>): T {
  return binary.decode(binary.encode(value, type), type);
}
function tagged<T>(type: TypeLike<T>) {
  return t.struct({ tag: t.string, items: t.vector(type) });
}
function boxed<T>(type: Type<T>): Type<{ item: T }> {
  return t.struct({ item: type });
}
function boxedLike<T>(type: TypeLike<T>): Type<{ item: T }> {
  return t.struct({ item: type });
}
valueOf(clone(new Point(), Point)).is<Point>();
infers(tagged(Point)).is<{ tag: string; items: Point[] }>();
infers(boxed(t.bool)).is<{ item: boolean }>();
infers(boxedLike(Point)).is<{ item: Point }>();
