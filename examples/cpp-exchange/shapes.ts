// The classes of shapes.hpp.

import { type Archive, t } from "cereal-ts";

export abstract class Shape {
  abstract area(): number;
}

export class Circle extends Shape {
  constructor(public radius = 0) {
    super();
  }

  area(): number {
    return Math.PI * this.radius ** 2;
  }

  serialize(ar: Archive): void {
    ar.fields(this, { radius: t.float64 });
  }
}

export class Rectangle extends Shape {
  width = 0;
  height = 0;

  area(): number {
    return this.width * this.height;
  }

  serialize(ar: Archive): void {
    ar.fields(this, { width: t.float64, height: t.float64 });
  }
}

// The keys are the names that CEREAL_REGISTER_TYPE gave the classes.
export const shapes = t.polymorphic(Shape, { Circle, Rectangle }, { abstract: true });
