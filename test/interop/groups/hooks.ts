import { type Archive, type InputArchive, type OutputArchive, t } from "cereal-ts";
import { group, make } from "./group";

class Point {
  x = 0;
  y = 0;
  serialize(ar: Archive) {
    ar.fields(this, { x: t.int32, y: t.int32 });
  }
}

class Mixed {
  first = 0;
  named = 0;
  second = 0;
  serialize(ar: Archive) {
    this.first = ar.value(null, this.first, t.int32);
    this.named = ar.value("named", this.named, t.int32);
    this.second = ar.value(null, this.second, t.int32);
  }
}

class Split {
  celsius = 0;
  save(ar: OutputArchive) {
    ar.save("tenths", this.celsius * 10, t.int32);
  }
  load(ar: InputArchive) {
    this.celsius = ar.load("tenths", t.int32) / 10;
  }
}

class Foreign {
  count = 0;
}

class Sized {
  items: number[] = [];
  serialize(ar: Archive) {
    const length = ar.size(this.items.length);
    this.items = Array.from({ length }, (_, index) => ar.value(null, this.items[index], t.int32));
  }
}

class Token {
  static classVersion = 4;
  constructor(readonly code: number) {}
  save(ar: OutputArchive) {
    ar.save("code", this.code, t.int32);
  }
  static loadAndConstruct(ar: InputArchive) {
    return new Token(ar.load("code", t.int32));
  }
}

class Entity {
  static classVersion = 1;
  id = 0;
  serialize(ar: Archive, _version: number) {
    ar.fields(this, { id: t.int32 });
  }
}

class Player extends Entity {
  static override classVersion = 2;
  level = 0;
  override serialize(ar: Archive, version: number) {
    ar.base(this, Entity);
    if (version >= 2) ar.fields(this, { level: t.int32 });
  }
}

class Marker extends Point {
  static classVersion = 0;
  override serialize(ar: Archive) {
    ar.base(this, Point, "at");
  }
}

class Left extends Entity {
  left = 0;
  override serialize(ar: Archive) {
    ar.virtualBase(this, Entity);
    ar.fields(this, { left: t.int32 });
  }
}

class Diamond extends Left {
  right = 0;
  override serialize(ar: Archive) {
    ar.base(this, Left);
    // The second base, which a JavaScript class cannot have.
    ar.startNode();
    ar.virtualBase(this, Entity);
    ar.fields(this, { right: t.int32 });
    ar.finishNode();
  }
}

const foreign = t.external(Foreign, {
  serialize: (ar, value) => ar.fields(value, { count: t.int32 }),
});
const range = t.custom<{ from: number; to: number }>({
  version: 3,
  save: (ar, { from, to }) => void ar.save(null, from, t.int32).save(null, to, t.int32),
  load: (ar) => ({ from: ar.load(null, t.int32), to: ar.load(null, t.int32) }),
});
const hex = t.minimal(t.string, {
  save: (value: number) => value.toString(16),
  load: (digits) => parseInt(digits, 16),
});
const tree = t.struct({ children: t.vector(t.lazy(() => tree)) });
const branch = (...children) => ({ children });
const unnamedBlob = t.custom<Uint8Array>({
  save: (ar, bytes) => void ar.saveBinaryValue(bytes),
  load: (ar) => ar.loadBinaryValue(3),
});

export const hooks = [
  group("hooks", {
    serialize: [Point, make(Point, { x: 1, y: -2 })],
    struct: [t.struct({ x: t.int32, y: t.int32 }), { x: 3, y: 4 }],
    unnamed: [Mixed, make(Mixed, { first: 5, named: 6, second: 7 })],
    saveLoad: [Split, make(Split, { celsius: 21.5 })],
    external: [foreign, make(Foreign, { count: 8 })],
    custom: [t.vector(range), [1, 3].map((from) => ({ from, to: from + 1 }))],
    minimal: [hex, 255],
    sizeTag: [Sized, make(Sized, { items: [9, 10] })],
    empty: [t.struct({}), {}],
    lazy: [tree, branch(branch(), branch(branch()))],
    constructedUnique: [t.unique(Token), new Token(11)],
    constructedShared: [t.shared(Token), new Token(12)],
  }),

  group("inheritance", {
    players: [t.vector(Player), [1, 2].map((id) => make(Player, { id, level: id * 10 }))],
    entity: [Entity, make(Entity, { id: 3 })],
    marker: [Marker, make(Marker, { x: 4, y: 5 })],
    diamond: [Diamond, make(Diamond, { id: 6, left: 7, right: 8 })],
    secondDiamond: [Diamond, make(Diamond, { id: 6, left: 7, right: 8 })],
  }),

  group("versioned", {
    entities: [t.vector(t.struct({ id: t.int32 }, { version: 1 })), [{ id: 1 }, { id: 2 }]],
  }),

  group("binary-values", {
    blob: [t.struct({ named: t.binaryData(5) }), { named: Uint8Array.of(0, 1, 127, 254, 255) }],
    unnamedBlob: [unnamedBlob, Uint8Array.of(251, 255, 190)],
  }),
];
