/* eslint-disable @typescript-eslint/ban-ts-comment -- each line explains itself */

import { type Archive, type Type, binary, json, t } from "cereal-ts";
import { infers } from "./exact.js";

infers(t.number).is<number>();
infers(t.bigint).is<bigint>();
infers(t.literal(1, 2, true, "a")).is<1 | 2 | true | "a">();
infers(t.oneOf(t.string, t.vector(t.number))).is<string | number[]>();
infers(t.struct({ a: t.maybe(t.string), b: t.number })).is<{ a?: string; b: number }>();
infers(t.union("kind", { a: t.struct({ n: t.maybe(t.bool) }) })).is<{ kind: "a"; n?: boolean }>();

interface Settings {
  readonly volume: number;
  readonly name?: string;
  readonly recent: readonly string[];
  readonly size: readonly [number, number];
  readonly keys: ReadonlyMap<string, readonly { readonly at: Date }[]>;
  readonly seen?: ReadonlySet<number>;
}
const Settings = t.struct({
  volume: t.number,
  name: t.maybe(t.string),
  recent: t.vector(t.string),
  size: t.tuple(t.number, t.number),
  keys: t.map(t.string, t.vector(t.struct({ at: t.date }))),
  seen: t.maybe(t.set(t.number)),
});
declare const settings: Settings;
export const loaded: Settings = json.decode(json.encode(settings, Settings), Settings);
binary.encode(settings, Settings);
// @ts-expect-error
json.encode({ ...settings, name: 1 }, Settings);
// @ts-expect-error
json.encode({ ...settings, recent: [1] as const }, Settings);
// @ts-expect-error
json.encode({ ...settings, size: [1] as const }, Settings);
// @ts-expect-error
json.encode({ name: "a" }, Settings);

interface Tree {
  label?: string;
  parent?: Tree;
}
const Tree: Type<Tree> = t.struct({
  label: t.maybe(t.string),
  parent: t.maybe(t.ref(t.lazy(() => Tree))),
});
json.encode({ parent: {} }, Tree);

class Cell {
  near: Cell[] = [];
  serialize(ar: Archive): void {
    ar.fields(this, { near: t.vector(t.ref(Cell)) });
    // @ts-expect-error
    ar.fields(this, { near: t.vector(t.shared(Cell)) });
  }
}
infers(t.ref(Cell)).is<Cell>();
infers(t.ref(t.polymorphic(Cell))).is<Cell>();

export class Kid {
  parent?: Kid;
  readonly nick?: string;
  readonly toys?: readonly string[];
  size: "auto" | number = "auto";
  age = 0;
  serialize(ar: Archive): void {
    ar.fields(this, {
      parent: t.maybe(t.ref(Kid)),
      nick: t.maybe(t.string),
      toys: t.maybe(t.vector(t.string)),
      size: t.oneOf(t.literal("auto"), t.number),
    });
    // @ts-expect-error
    ar.fields(this, { parent: t.ref(Kid) });
    // @ts-expect-error
    ar.fields(this, { nick: t.maybe(t.number) });
    // @ts-expect-error
    ar.fields(this, { age: t.maybe(t.number) });
    // @ts-expect-error
    ar.fields(this, { size: t.oneOf(t.string, t.number) });
  }
}

// @ts-expect-error
json.encode(3, t.literal(1, 2));
// @ts-expect-error
json.encode(true, t.oneOf(t.string, t.number));
// @ts-expect-error
json.encode(null, t.ref(Cell));
// @ts-expect-error
t.oneOf();
