import { t } from "cereal-ts";
import { seeded } from "../random.mjs";

export class Material {
  name = "";
  color = 0;
  serialize(ar) {
    ar.fields(this, { name: t.string, color: t.uint32 });
  }
}

class Shape {
  id = 0;
  material = null;
  serialize(ar) {
    ar.fields(this, { id: t.uint32, material: t.shared(Material) });
  }
}

export class Circle extends Shape {
  radius = 0;
  serialize(ar) {
    ar.base(this, Shape);
    ar.fields(this, { radius: t.float64 });
  }
}

export class Label extends Shape {
  text = "";
  serialize(ar) {
    ar.base(this, Shape);
    ar.fields(this, { text: t.string });
  }
}

export class Group extends Shape {
  members = [];
  serialize(ar) {
    ar.base(this, Shape);
    ar.fields(this, { members: Shapes });
  }
}

export const Shapes = t.vector(t.shared(t.polymorphic(Shape, { Circle, Label, Group })));

/** Shapes of three classes that share 200 materials; each group holds shapes from the list. */
export function makeShapes(count) {
  const { fraction, int, list, pick, word, words } = seeded(4);
  const materials = list(200, () =>
    Object.assign(new Material(), { name: word(4, 12), color: int(0, 0xffffff) }),
  );
  const shapes = [];
  for (let id = 0; id < count; id++) {
    const common = { id, material: pick(materials) };
    if (id % 5 === 4)
      shapes.push(
        Object.assign(new Group(), common, { members: list(int(1, 6), () => pick(shapes)) }),
      );
    else if (id % 2 === 0) shapes.push(Object.assign(new Circle(), common, { radius: fraction() }));
    else shapes.push(Object.assign(new Label(), common, { text: words(2) }));
  }
  return shapes;
}
