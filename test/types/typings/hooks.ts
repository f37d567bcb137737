import {
  type Archive,
  type InputArchive,
  JSONInputArchive,
  JSONOutputArchive,
  MemorySink,
  type OutputArchive,
  type TypeLike,
  XMLOutputArchive,
  json,
  t,
} from "cereal-ts";
import { infers, valueOf } from "./exact.js";

abstract class Shape {
  name = "";
  abstract area(): number;
  serialize(ar: Archive): void {
    ar.fields(this, { name: t.string });
  }
}

class Circle extends Shape {
  radius = 1;
  inner: Shape | null = null;
  area(): number {
    return this.radius;
  }
  override serialize(ar: Archive): void {
    ar.base(this, Shape);
    ar.virtualBase(this, Shape, "shape");
    ar.fields(this, { radius: t.float64, inner: t.shared(shapes) });
  }
}

class Square extends Shape {
  private constructor(readonly side: number) {
    super();
  }
  area(): number {
    return this.side;
  }
  static loadAndConstruct(ar: InputArchive): Square {
    const square = new Square(ar.load("side", t.float64));
    ar.base(square, Shape);
    return square;
  }
}

class Id {
  private constructor(private readonly digits: bigint) {}
  save(ar: OutputArchive): void {
    ar.save("a", this.digits, t.uint64).save("b", "", t.string).saveBinaryValue(new Uint8Array(1));
  }
  static loadAndConstruct(ar: InputArchive, _version: number) {
    return new Id(ar.load("a", t.uint64));
  }
}

const shapes = t.polymorphic(Shape, { Circle }, { abstract: true }).register("Square", Square);
infers(t.unique(shapes)).is<Shape | null>();
infers(t.vector(Id)).is<Id[]>();
infers(t.struct({ id: Id })).is<{ id: Id }>();
valueOf(json.decode("", Square)).is<Square>();

class Box<T> {
  items: T[] = [];
  constructor(readonly type: TypeLike<T>) {}
  serialize(ar: Archive): void {
    this.items = ar.value("items", this.items, t.vector(this.type));
    ar.fields(this, { items: t.vector(this.type) });
  }
}

class Everything {
  private secret = 0;
  protected shade = "";
  readonly fixed: number[] = [];
  readonly frozen: readonly string[] = [];
  maybe?: string;
  mode: "a" | "b" = "a";
  flag = false;
  circle = new Circle();
  samples = new Float64Array(0);
  blob = new Uint8Array(0);
  declared: Uint8Array = new Uint8Array(0);
  names: ReadonlySet<string> = new Set();
  ages: ReadonlyMap<string, number> = new Map();
  place = { x: 0, y: 0 };

  // A hook with no return annotation, in a class that mentions itself.
  self: Everything | null = null;
  serialize(ar: Archive) {
    this.secret = ar.value("secret", this.secret, t.int32);
    this.shade = ar.value(null, this.shade, t.string);
    ar.fields(this, {
      fixed: t.vector(t.int8),
      frozen: t.vector(t.string),
      maybe: t.optional(t.string),
      mode: t.literal("a", "b"),
      flag: t.withDefault(t.bool, false),
      circle: Circle,
      samples: t.typedArray(Float64Array),
      blob: t.bytes,
      declared: t.bytes,
      names: t.set(t.string),
      ages: t.map(t.string, t.uint8),
      secret: t.int8,
      place: t.struct({ x: t.int8, y: t.int8 }),
      self: t.weak(Everything),
    });
    this.samples = ar.value("samples", this.samples, t.typedArray(Float64Array));
    this.blob = ar.value("blob", this.blob, t.bytes);
    ar.defer(() => ar.fields(this, { self: t.shared(Everything) }));
    valueOf(ar.size(3)).is<number>();
    valueOf(ar.value("n", 1, t.int8)).is<number>();

    if (ar.isLoading) valueOf(ar).is<InputArchive>();
    else valueOf(ar).is<OutputArchive>();
    if (ar.isSaving) ar.save("a", 1, t.int8).save("b", 2, t.int8);
    else if (ar.has("a")) valueOf(ar.load("a", t.int8)).is<number>();
  }
}

function shared(ar: Archive, box: Box<string>): void {
  box.serialize(ar);
}

const output = new JSONOutputArchive(new MemorySink());
valueOf(output.save("a", 1, t.int8)).is<JSONOutputArchive>();
output.saveEach("all", new Set([1]), 1, t.int8).makeArray();
new XMLOutputArchive(new MemorySink()).save(null, true, t.bool).appendAttribute("a", "b");

const input = new JSONInputArchive("{}");
valueOf(input.loadInto("a", new Everything())).is<Everything>();
valueOf([...input.loadEach("all", Circle)]).is<Circle[]>();

// Any format's archive is an archive as a hook sees it.
shared(output, new Box(t.string));
shared(input, new Box(t.string));
