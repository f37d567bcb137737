import { binary, json, JSONInputArchive, t, xml } from "cereal-ts";
import {
  errorOf,
  expectError,
  formats,
  fromJson,
  hex,
  roundTrip,
  savedBy,
  toJson,
} from "../support/formats";

class Both {
  n = 1;
  serialize(ar) {
    ar.fields(this, { n: t.uint8 });
  }
}

class Split {
  n = 1;
  save(ar) {
    ar.save("saved", this.n, t.uint8);
  }
  load(ar) {
    this.n = ar.load("saved", t.uint8);
  }
}

class Built {
  constructor(readonly n) {}
  save(ar) {
    ar.save("n", this.n, t.uint8);
  }
  static loadAndConstruct(ar) {
    return new this(ar.load("n", t.uint8));
  }
}

const withN = (Class, n) => Object.assign(new Class(), { n });

describe.each(formats)("$name", ({ format, Output, Input, isText }) => {
  test.each([Both, Split, Built])("%p comes back as an instance", (Class) => {
    expect(roundTrip(format, withN(Class, 9), Class)).toStrictEqual(withN(Class, 9));
  });

  test("a hook learns the direction, the kind of format and the userData", () => {
    const seen = [];
    class Curious {
      serialize(ar) {
        seen.push([ar.isSaving, ar.isLoading, ar.isText, ar.userData]);
      }
    }
    format.decode(format.encode(new Curious(), Curious, { userData: "out" }), Curious, {
      userData: "in",
    });
    expect(seen).toEqual([
      [true, false, isText, "out"],
      [false, true, isText, "in"],
    ]);
  });

  test("loadInto fills the given object and leaves its other properties", () => {
    const ar = new Input(savedBy(Output, (ar) => ar.save("a", withN(Both, 5), Both)));
    const target = Object.assign(new Both(), { other: true });
    expect(ar.loadInto("a", target)).toBe(target);
    expect({ ...target }).toEqual({ n: 5, other: true });
  });

  test("a hook may run other archives inside itself", () => {
    class Envelope {
      letter = "x".repeat(100);
      save(ar) {
        ar.save("before", 1, t.uint8);
        ar.save("same", Buffer.from(format.encode(this.letter, t.string)), t.bytes);
        ar.save("other", xml.encode(7, t.uint8), t.string).save("after", 2, t.uint8);
      }
      load(ar) {
        expect(ar.load("before", t.uint8)).toBe(1);
        this.letter = format.decode(ar.load("same", t.bytes), t.string);
        expect(xml.decode(ar.load("other", t.string), t.uint8)).toBe(7);
        expect(ar.load("after", t.uint8)).toBe(2);
      }
    }
    const letters = ["é", "y".repeat(70_000), ""].map((letter) =>
      Object.assign(new Envelope(), { letter }),
    );
    expect(roundTrip(format, letters, t.vector(Envelope))).toStrictEqual(letters);
  });
});

describe("which hook decides", () => {
  test("serialize wins over an unrelated save and load", () => {
    class Document extends Both {
      override serialize(ar) {
        super.serialize(ar);
      }
      save() {
        throw new Error("not a hook");
      }
      load() {
        throw new Error("not a hook");
      }
    }
    expect(toJson(new Document(), Document)).toBe('{"n":1}');
    expect(fromJson('{"n":4}', Document).n).toBe(4);
  });

  test("a subclass's save and load win over an inherited serialize", () => {
    class Nearer extends Both {
      save(ar) {
        ar.save("near", this.n, t.uint8);
      }
      load(ar) {
        this.n = ar.load("near", t.uint8);
      }
    }
    expect(toJson(new Nearer(), Nearer)).toBe('{"near":1}');
    expect(fromJson('{"near":4}', Nearer).n).toBe(4);
  });

  test("a subclass may override load alone", () => {
    class Doubling extends Split {
      override load(ar) {
        this.n = 2 * ar.load("saved", t.uint8);
      }
    }
    expect(roundTrip(json, withN(Doubling, 4), Doubling).n).toBe(8);
  });

  test.each([Both, Split, Built])("a subclass of %p with no hook inherits them", (Base) => {
    class Heir extends Base {}
    expect(binary.decode(hex("06"), Heir)).toStrictEqual(withN(Heir, 6));
  });

  test("loadAndConstruct wins over serialize on loading, but not for loadInto", () => {
    class Made extends Both {
      static loadAndConstruct(ar) {
        return withN(Made, ar.load("n", t.uint8) + 100);
      }
    }
    expect(fromJson(toJson(new Made(), Made), Made).n).toBe(101);
    expect(new JSONInputArchive('{"a":{"n":3}}').loadInto("a", new Made()).n).toBe(3);
  });

  test("a subclass with its own serialize does not use its base's loadAndConstruct", () => {
    class Plain extends Built {
      serialize(ar) {
        ar.fields(this, { m: t.uint8 });
      }
    }
    expect({ ...fromJson('{"m":2}', Plain) }).toEqual({ n: undefined, m: 2 });
  });
});

describe("fields and value", () => {
  test("fields never writes to the object on save", () => {
    const guarded = new Proxy(new Both(), { set: () => false, defineProperty: () => false });
    expect(toJson(guarded, Both)).toBe('{"n":1}');
  });

  test("value reaches private fields, and fields goes through accessors", () => {
    class Hidden {
      #a = 1;
      #b = 2;
      get b() {
        return this.#b;
      }
      set b(b) {
        this.#b = b;
      }
      sum = () => this.#a + this.#b;
      serialize(ar) {
        this.#a = ar.value("a", this.#a, t.uint8);
        ar.fields(this, { b: t.uint8 });
      }
    }
    expect(toJson(new Hidden(), Hidden)).toBe('{"a":1,"b":2}');
    expect(fromJson('{"a":10,"b":20}', Hidden).sum()).toBe(30);
  });

  test("a hook may choose its keys from the data, however many sets there are", () => {
    class Keyed {
      key = "";
      serialize(ar) {
        ar.fields(this, { key: t.string });
        ar.fields(this, { [this.key]: t.uint8 });
      }
    }
    const all = Array.from({ length: 100 }, (_, n) =>
      Object.assign(new Keyed(), { key: `k${n}`, [`k${n}`]: n }),
    );
    expect(roundTrip(json, all, t.vector(Keyed))).toStrictEqual(all);
  });
});

describe("misuse", () => {
  class Bare {}
  class SavesOnly {
    save() {}
  }
  class LoadsOnly {
    load() {}
  }
  class Async {
    async serialize() {}
  }

  test.each([
    [Bare, "Bare needs a serialize method, or save and load; or use t.external"],
    [SavesOnly, "SavesOnly has save, but no load or loadAndConstruct"],
    [LoadsOnly, "LoadsOnly has no save or serialize method"],
    [Async, "hooks are synchronous"],
  ])("saving %p says what is wrong", (Class, text) => {
    expectError(() => toJson(new Class(), Class), "misuse", text);
  });

  test("an asynchronous hook is refused on loading too", () => {
    expectError(() => fromJson("{}", Async), "misuse", "hooks are synchronous");
  });

  test("a subclass saved as its base points to t.polymorphic", () => {
    class Sub extends Both {}
    for (const type of [Both, t.shared(Both), t.unique(Both)]) {
      expectError(() => toJson(new Sub(), type), "wrong_type", /instance of Sub.*t\.polymorphic/);
    }
    expect(errorOf(() => toJson({ n: 1 }, Both)).message).toBe(
      "expected an instance of Both, found a plain object",
    );
  });

  test("loadAndConstruct must return an instance of its class", () => {
    class Wrong extends Built {
      static override loadAndConstruct() {
        return new Built(1);
      }
    }
    expectError(() => fromJson("{}", Wrong), "misuse", "loadAndConstruct to return a Wrong");
  });

  test.each([
    [new Built(1), "no load or serialize method"],
    [{}, "Object has no hooks"],
    [null, "found null"],
    [Object.create(null), "found a plain object"],
  ])("loadInto refuses %p", (target, text) => {
    expectError(() => new JSONInputArchive('{"a":{}}').loadInto("a", target), "misuse", text);
  });

  test.each([undefined, null, "int32", {}, t.vector])("%p is no type", (type) => {
    expectError(() => json.encode(1, type), "misuse");
    expectError(() => json.decode("{}", type), "misuse");
  });

  test.each([
    () => t.custom({ save() {} }),
    () => t.external(Bare, {}),
    () => t.minimal(t.string, { load() {} }),
  ])("a missing function is refused at the declaration (%#)", (declare) => {
    expectError(declare, "misuse", /needs a \w+ function/);
  });
});
