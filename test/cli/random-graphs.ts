// Random families of classes, with few field names so that different classes look alike.

import { t } from "cereal-ts";

export function randomGraph(random: () => number) {
  const below = (count) => Math.floor(random() * count);
  const pick = (items) => items[below(items.length)];
  const version = () => pick([undefined, undefined, 0, 2]);
  const classes = [];
  let shared = [];
  let budget = 0;

  const number = (type, top) => ({ type, make: () => below(top) });
  const Point = t.struct({ x: t.float32, y: t.float32 }, { version: version() });
  const pointer = (kind) => ({
    type: t.lazy(() => t[kind](family)),
    make() {
      if (kind !== "unique" && shared.length > 0 && below(3) === 0) return pick(shared);
      if (budget-- <= 0 || below(5) === 0) return null;
      const object = new (pick(classes))();
      if (kind !== "unique") shared.push(object);
      return object.fill();
    },
  });
  const list = ({ type, make }) => ({
    type: t.vector(type),
    make: () => Array.from({ length: below(4) }, make),
  });
  const kinds = [
    number(t.uint8, 256),
    number(t.int32, 1000),
    { type: t.string, make: () => pick(["", "a", "7"]) },
    { type: Point, make: () => ({ x: Math.fround(random()), y: 1 }) },
    pointer("shared"),
    pointer("weak"),
    pointer("unique"),
    list(pointer("shared")),
  ];

  function define(Base, depth) {
    const style = pick(["base", "base", "named", "flat"]);
    const fields = Array.from({ length: below(4) }, (_, at) => ({
      key: `${pick(["a", "b"])}${"xyz"[at]}${"_".repeat(depth)}`,
      isNamed: below(5) > 0,
      ...pick(kinds),
    }));
    class Random extends (Base ?? Object) {
      static classVersion = version();
      static depth = depth;
      serialize(ar) {
        if (Base && style === "flat") super.serialize(ar);
        else if (Base) ar.base(this, Base, style === "named" ? `base${depth}` : undefined);
        for (const { key, isNamed, type } of fields)
          this[key] = ar.value(isNamed ? key : null, this[key], type);
      }
      fill() {
        if (Base) super.fill();
        for (const { key, make } of fields) this[key] = make();
        return this;
      }
    }
    return Random;
  }

  const Base = define(undefined, 0);
  const subclasses = [];
  for (let count = 1 + below(5); count > 0; count--) {
    const Parent = pick([Base, ...subclasses]);
    subclasses.push(define(Parent, Parent.depth + 1));
  }
  classes.push(...subclasses, ...(below(2) ? [Base] : []));
  const family = t.polymorphic(
    Base,
    Object.fromEntries(subclasses.map((Class, at) => [`Class${at}`, Class])),
  );
  const { type, make } = list(pointer("shared"));
  return {
    type,
    make() {
      shared = [];
      budget = 12;
      return make();
    },
  };
}
