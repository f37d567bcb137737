// A scene as the program that owns it declares it, and as a tool that knows only a part. The same
// random changes are made to both. test/interop/edited/scene.cpp is the owner in C++.

import { t } from "cereal-ts";
import { Dice } from "../fuzz/dice";

/** With `isWhole`, also the fields that the tool does not know; its new objects lack those. */
export function declare(isWhole: boolean) {
  const extra = (fields) => (isWhole ? fields : {});
  const Pen = t.struct({ width: t.int32 }, { version: 3 });
  const Size = t.struct({ w: t.int32, h: t.int32 }, { version: 1 });
  const pen = t.withDefault(Pen, { width: 0 });
  const note = t.withDefault(t.string, "");

  class Shape {
    static classVersion = 1;
    name = "";
    note = "";
    friend = null;
    next = null;
    serialize(ar) {
      ar.fields(this, {
        name: t.string,
        ...extra({ note, friend: t.withDefault(pointer, null) }),
        next: pointer,
      });
    }
  }
  class Circle extends Shape {
    static override classVersion = 2;
    radius = 0;
    override serialize(ar) {
      ar.base(this, Shape);
      ar.fields(this, { radius: t.int32 });
    }
  }
  class Box extends Shape {
    static override classVersion = 4;
    size = { w: 0, h: 0 };
    override serialize(ar) {
      ar.base(this, Shape);
      ar.fields(this, { size: Size });
    }
  }
  const pointer = t.shared(t.polymorphic(Shape, { "geo::Circle": Circle, Box }));
  const pointers = t.vector(pointer);
  const Item = t.struct(
    { label: t.string, ...extra({ note }), count: t.int32, ...extra({ pen }) },
    { version: 5 },
  );
  const Scene = t.struct({
    ...extra({ pinned: pointers }),
    shapes: pointers,
    items: t.vector(Item),
    ...extra({ recent: pointers }),
    layers: t.map(t.string, t.vector(Item)),
    selected: pointer,
  });

  const item = (label, count) => ({ label, count, ...extra({ note: "", pen: { width: 0 } }) });
  const shape = (name, kind) => Object.assign(kind % 2 ? new Circle() : new Box(), { name });
  return { Scene: Scene as never, item, shape };
}

export const whole = declare(true);
export const part = declare(false);

/** The same scene for the same number. */
export function randomScene(index: number) {
  const dice = new Dice(1, index);
  const some = (limit, make) => Array.from({ length: dice.below(limit) }, (_, at) => make(at));
  const all = some(7, (at) => whole.shape(`shape ${at}`, dice.below(2)));
  const pick = () => dice.pick([...all, null]);
  for (const shape of all) {
    shape.note = `note on ${shape.name}`;
    [shape.friend, shape.next] = [dice.pick([pick(), null]), dice.pick([pick(), null])];
  }
  let serial = 0;
  const item = () => {
    const label = `item ${serial++}`;
    return { label, count: dice.below(3), note: `note on ${label}`, pen: { width: serial } };
  };
  return {
    pinned: some(2, pick),
    shapes: some(6, pick),
    items: some(4, item),
    recent: some(3, pick),
    layers: new Map(["b", "d"].map((key) => [key, some(3, item)])),
    selected: pick(),
  };
}

/** Makes a few changes, in place, to what the tool knows of a scene. */
export function change(scene, index: number, { item, shape }, most = 4) {
  const dice = new Dice(2, index);
  // A list that loses an item and gains a new one in its place may be refused.
  const grows = new Map();
  const may = (list, grow) => (grows.get(list) ?? grow) === grow && grows.set(list, grow);
  for (let step = dice.below(most); step >= 0; step--) {
    const [kind, a, b] = [13, 100, 100].map((limit) => dice.below(limit));
    const { shapes, layers } = scene;
    const lists = [scene.items, ...layers.values()];
    const items = lists[a % lists.length];
    const [i, j] = [a % (shapes.length || 1), b % (shapes.length || 1)];
    const k = b % (items.length || 1);
    const sorted = (entries) => new Map([...entries].sort(([x], [y]) => (x < y ? -1 : 1)));
    [
      () => may(shapes, false) && shapes.splice(i, 1),
      () => may(shapes, true) && shapes.splice(i, 0, shape(`new shape ${step}`, b)),
      () => shapes.reverse(),
      () => shapes.splice(i, 0, shapes[j] ?? null),
      () => shapes[i] && (shapes[i].next = shapes[j]),
      () => shapes[i] && (shapes[i].name += " renamed"),
      () => (scene.selected = shapes[i] ?? null),
      () => may(items, false) && items.splice(k, 1),
      () => may(items, true) && items.splice(k, 0, item(`new item ${step}`, 7 + step)),
      () => items.reverse(),
      () => items[k] && (items[k].count += 10),
      () => may(items, false) && lists[b % lists.length].push(...items.splice(k, 1)),
      () => (a % 2 ? layers.delete("b") : (scene.layers = sorted(layers.set("a", [])))),
    ][kind]();
  }
  return scene;
}
