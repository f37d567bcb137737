// No export here is annotated, so `declaration: true` has to name each type through the package.

import { type Archive, MemorySink, t } from "cereal-ts";

export abstract class Shape {
  name = "";

  serialize(ar: Archive) {
    ar.fields(this, { name: t.string });
  }
}

export class Circle extends Shape {
  static classVersion = 1;
  radius = 0;

  override serialize(ar: Archive) {
    ar.base(this, Shape, "shape");
    ar.fields(this, { radius: t.float64 });
  }
}

export enum Suit {
  Clubs,
  Hearts,
}

export const Point = t.struct({ x: t.int32, y: t.int32 });
export const Command = t.union("kind", { move: Point, say: t.struct({ text: t.string }) });
export const Cell = t.variant(t.int32, t.string, Point);
export const Shapes = t.polymorphic(Shape, { Circle }, { abstract: true });
export const fromVersion1 = t.migration({ hp: t.uint8 }, ({ hp }) => ({ health: hp }));
export const Unit = t.struct({ health: t.uint16 }, { version: 2, migrations: { 1: fromVersion1 } });
export const Scene = t.struct({ shapes: t.vector(t.shared(Shapes)), last: t.nullable(Command) });
export const fields = {
  suit: t.enum(Suit),
  mode: t.literal("on", "off"),
  tuple: t.tuple(t.bool, Cell, Circle),
  samples: t.typedArray(Float32Array),
  complex: t.complex(t.float32),
  index: t.record(t.map(t.int64, t.set(t.date))),
};

export const sink = new MemorySink();
