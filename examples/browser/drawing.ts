// The state: a graph with two kinds of shape, styles that they share, and links back to the root.

import { type Archive, t } from "cereal-ts";

const Style = t.struct({ colour: t.string });

export abstract class Shape {
  x = 0;
  y = 0;
  style: t.Infer<typeof Style> | null = null;
  drawing: Drawing | null = null;

  abstract trace(path: CanvasPath): void;

  serialize(ar: Archive): void {
    ar.fields(this, {
      x: t.float64,
      y: t.float64,
      style: t.shared(Style),
      drawing: t.weak(Drawing),
    });
  }
}

export class Circle extends Shape {
  radius = 0;

  trace(path: CanvasPath): void {
    path.arc(this.x, this.y, this.radius, 0, 2 * Math.PI);
  }

  override serialize(ar: Archive): void {
    ar.base(this, Shape, "shape");
    ar.fields(this, { radius: t.float64 });
  }
}

export class Square extends Shape {
  side = 0;

  trace(path: CanvasPath): void {
    path.rect(this.x - this.side / 2, this.y - this.side / 2, this.side, this.side);
  }

  override serialize(ar: Archive): void {
    ar.base(this, Shape, "shape");
    ar.fields(this, { side: t.float64 });
  }
}

// The stored names are these keys, so a minifier may rename the classes.
const Shapes = t.polymorphic(Shape, { Circle, Square }, { abstract: true });

export class Drawing {
  static classVersion = 1;
  title = "";
  shapes: (Shape | null)[] = [];

  serialize(ar: Archive): void {
    ar.fields(this, { title: t.string, shapes: t.vector(t.shared(Shapes)) });
  }
}

export function randomDrawing(width: number, height: number): Drawing {
  const styles = ["#1d6f8b", "#e0a030", "#c8553d", "#5b9a6b"].map((colour) => ({ colour }));
  const drawing = new Drawing();
  drawing.title = "Confetti à gogo";
  for (let index = 0; index < 1000; index++) {
    const size = 4 + Math.random() * 10;
    const shape: Shape =
      index % 5 < 3
        ? Object.assign(new Circle(), { radius: size / 2 })
        : Object.assign(new Square(), { side: size });
    shape.x = Math.random() * width;
    shape.y = Math.random() * height;
    shape.style = styles[index % styles.length];
    shape.drawing = drawing;
    drawing.shapes.push(shape);
  }
  return drawing;
}
