import { type Archive, type InputArchive, type OutputArchive, t } from "cereal-ts";
import { files, group, make } from "./group";

class Link {
  id = 0;
  next: Link | null = null;
  previous: Link | null = null;
  serialize(ar: Archive) {
    ar.fields(this, { id: t.int32, next: t.shared(Link), previous: t.weak(Link) });
  }
}

abstract class Shape {
  static classVersion = 1;
  id = 0;
  serialize(ar: Archive) {
    ar.fields(this, { id: t.int32 });
  }
}

class Circle extends Shape {
  static override classVersion = 2;
  radius = 0;
  override serialize(ar: Archive) {
    ar.base(this, Shape);
    ar.fields(this, { radius: t.float64 });
  }
}

class Ring extends Circle {
  static override classVersion = 0;
  around: Shape | null = null;
  override serialize(ar: Archive) {
    ar.base(this, Circle);
    ar.fields(this, { around: t.weak(shapes) });
  }
}

class Label extends Shape {
  static override classVersion = 0;
  constructor(readonly text: string) {
    super();
  }
  save(ar: OutputArchive) {
    ar.save("text", this.text, t.string);
  }
  static loadAndConstruct(ar: InputArchive) {
    return new Label(ar.load("text", t.string));
  }
}

const shapes = t
  .polymorphic(Shape, { "geo::Circle": Circle, ring: Ring }, { abstract: true })
  .register("geo::Label", Label);
const circles = t.polymorphic(Circle, { ring: Ring });

class Vertex {
  id = 0;
  edges: (Vertex | null)[] = [];
  serialize(ar: Archive) {
    ar.fields(this, { id: t.int32 });
    ar.defer(() => (this.edges = ar.value(null, this.edges, t.vector(t.shared(Vertex)))));
  }
}

class Later {
  now = 0;
  later = 0;
  serialize(ar: Archive) {
    ar.fields(this, { now: t.int32 });
    ar.defer(() => (this.later = ar.value(null, this.later, t.int32)));
  }
}

class TwoRounds {
  first = new Later();
  second = new Later();
  serialize(ar: Archive) {
    ar.fields(this, { first: Later });
    ar.serializeDeferments();
    ar.fields(this, { second: Later });
    // The one-call functions run the last round.
  }
}

const first = make(Link, { id: 1 });
const second = (first.next = make(Link, { id: 2, next: first, previous: first }));
const list = [7, 7];

const disc = make(Circle, { id: 1, radius: 0.5 });
const ring = make(Ring, { id: 2, radius: 1.5 });
ring.around = ring;

const a = make(Vertex, { id: 1 });
const b = make(Vertex, { id: 2, edges: [a] });
a.edges = [b, a];

export const graphs = [
  group("pointers", {
    unique: [t.unique(t.int32), 5],
    nullUnique: [t.unique(t.int32), null],
    number: [t.shared(t.int32), 6],
    equalNumber: [t.shared(t.int32), 6],
    nullShared: [t.shared(t.int32), null],
    weakFirst: [t.weak(Link), first],
    cycle: [t.shared(Link), first],
    again: [t.shared(Link), second],
    expired: [t.weak(Link), null],
    list: [t.shared(t.vector(t.int32)), list],
    sameList: [t.shared(t.vector(t.int32)), list],
  }),

  group("polymorphic", {
    shapes: [t.vector(t.shared(shapes)), [disc, ring, null, disc, new Label("a")]],
    weak: [t.weak(shapes), disc],
    nullWeak: [t.weak(shapes), null],
    unique: [t.unique(shapes), make(Circle, { id: 3, radius: 2.5 })],
    uniqueLabel: [t.unique(shapes), new Label("b")],
    nullUnique: [t.unique(shapes), null],
    exactShared: [t.shared(circles), disc],
    exactWeak: [t.weak(circles), disc],
    exactUnique: [t.unique(circles), make(Circle, { id: 4, radius: 3.5 })],
    derived: [t.shared(circles), ring],
    nullExact: [t.shared(circles), null],
  }),

  group("deferment", { vertices: [t.vector(t.shared(Vertex)), [a, b]], between: [t.int32, 3] }),

  files(
    "replay",
    TwoRounds,
    make(TwoRounds, {
      first: make(Later, { now: 1, later: 2 }),
      second: make(Later, { now: 3, later: 4 }),
    }),
    { options: { replayDeferments: true } },
  ),
];
