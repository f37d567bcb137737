// Shared and weak pointers, a cycle, a deferred link, base classes and polymorphism.

import { t } from "cereal-ts";

class Shape {
  static classVersion = 3;
  name = "";

  serialize(ar) {
    ar.fields(this, { name: t.string });
  }
}

class Circle extends Shape {
  static override classVersion = 1;
  radius = 0;

  override serialize(ar) {
    ar.base(this, Shape);
    ar.fields(this, { radius: t.float64 });
  }
}

class Group extends Shape {
  members = [];
  owner = null;

  override serialize(ar) {
    ar.virtualBase(this, Shape, "shape");
    ar.virtualBase(this, Shape, "again");
    ar.fields(this, { members: t.vector(t.shared(Shapes)), owner: t.weak(Shapes) });
  }
}

class Label extends Shape {
  constructor(readonly text: string) {
    super();
  }

  save(ar) {
    ar.save("text", this.text, t.string);
  }

  static loadAndConstruct(ar) {
    return new Label(ar.load("text", t.string));
  }
}

class Stop {
  id = 0;
  next = null;

  serialize(ar) {
    ar.fields(this, { id: t.uint8 });
    ar.defer(() => (this.next = ar.value(null, this.next, t.weak(Stop))));
  }
}

const Shapes = t.polymorphic(Shape, { "geo::Circle": Circle, "geo::Group": Group, Label });

const make = (Class, fields) => Object.assign(new Class(), fields);

const sun = make(Circle, { name: "sun", radius: 1.5 });
const moon = make(Circle, { name: "moon", radius: 0.5 });
const sky = make(Group, {
  name: "sky",
  members: [sun, moon, sun, make(Shape, { name: "dot" }), null],
});
sky.owner = sky;
const stops = [make(Stop, { id: 1 }), make(Stop, { id: 2 })];
[stops[0].next, stops[1].next] = [stops[1], stops[0]];

export const graph = {
  type: t.struct({
    sky: t.shared(Shapes),
    selected: t.weak(Shapes),
    label: t.unique(Shapes),
    stops: t.vector(t.shared(Stop)),
  }),
  value: { sky, selected: moon, label: new Label("hello"), stops },
  /** Pairs of places that hold one object, which equality alone would not notice. */
  identical: ({ sky, selected, stops }) => [
    [sky.members[0], sky.members[2]],
    [sky.members[1], selected],
    [sky.owner, sky],
    [stops[0].next, stops[1]],
    [stops[1].next, stops[0]],
  ],
};
