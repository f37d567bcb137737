/* eslint-disable @typescript-eslint/ban-ts-comment -- each line explains itself */

import { type Archive, type InputArchive, type Type, binary, json, t } from "cereal-ts";

enum Colour {
  Red,
  Green,
}
class Animal {
  legs = 4;
  serialize(_ar: Archive): void {}
}
class Dog extends Animal {
  tricks = 0;
}
class Stone {
  weight = 0;
  serialize(_ar: Archive): void {}
}
class NoHooks {
  n = 0;
}
class NeedsArguments {
  constructor(readonly n: number) {}
  serialize(_ar: Archive): void {}
}
class SavesOnly {
  save(): void {}
}
class MakesAnother {
  n = 0;
  save(): void {}
  static loadAndConstruct(_ar: InputArchive): Stone {
    return new Stone();
  }
}
abstract class Abstract {
  serialize(_ar: Archive): void {}
}

export class Player {
  name = "";
  hp = 0;
  mode: "a" | "b" = "a";
  nick: string | null = null;
  dog = new Dog();
  scores: number[] = [];

  serialize(ar: Archive): void {
    // @ts-expect-error
    ar.fields(this, { nmae: t.string });
    // @ts-expect-error
    ar.fields(this, { name: t.string, hpp: t.int32 });
    // @ts-expect-error
    ar.fields(this, { name: t.int32 });
    // @ts-expect-error
    ar.fields(this, { hp: t.int64 });
    // @ts-expect-error
    ar.fields(this, { hp: 3 });
    // @ts-expect-error
    ar.fields(this, { hp: undefined });
    // @ts-expect-error
    ar.fields(this, { hp: t.optional(t.int32) });
    // @ts-expect-error
    ar.fields(this, { mode: t.string });
    // @ts-expect-error
    ar.fields(this, { nick: t.string });
    // @ts-expect-error
    ar.fields(this, { dog: Animal });
    // @ts-expect-error
    ar.fields(this, { dog: t.shared(Dog) });
    // @ts-expect-error
    ar.fields(this, { scores: t.vector(t.string) });
    const spec = { name: t.string, hpp: t.int32 };
    // @ts-expect-error
    ar.fields(this, spec);
    // @ts-expect-error
    ar.value("hp", this.hp, t.string);
    // @ts-expect-error
    ar.value("nick", this.nick, t.string);
    // @ts-expect-error
    this.mode = ar.value("mode", this.mode, t.string);
    // @ts-expect-error
    ar.base(this, Stone);
    // @ts-expect-error
    ar.save("hp", this.hp, t.int32);
    // @ts-expect-error
    ar.load("hp", t.int32);
  }
}

const Point = t.struct({ x: t.int32, y: t.int32 });
// @ts-expect-error
json.encode({ x: 1 }, Point);
// @ts-expect-error
json.encode({ x: 1, y: 2, z: 3 }, Point);
// @ts-expect-error
json.encode("1", t.int32);
// @ts-expect-error
json.encode(new Stone(), Dog);
// @ts-expect-error
json.encode(null, Dog);
// @ts-expect-error
json.encode(1, t.int32, { indnet: 0 });
// @ts-expect-error
binary.decode("text", t.int32);

// @ts-expect-error
t.vector(NoHooks);
// @ts-expect-error
t.vector(NeedsArguments);
// @ts-expect-error
t.vector(SavesOnly);
// @ts-expect-error
t.vector(MakesAnother);
// @ts-expect-error
t.vector(Abstract);
// @ts-expect-error
t.struct({ a: "string" });
// @ts-expect-error
t.struct({ a: t.vector });
// @ts-expect-error
t.struct({ a: NoHooks });
// @ts-expect-error
export const Wrong: Type<{ x: string }> = t.struct({ x: t.int32 });
// @ts-expect-error
export const Incomplete: Type<{ x: number; y: number }> = t.struct({ x: t.int32 });
// @ts-expect-error
t.withDefault(t.int32, "3");
// @ts-expect-error
t.typedArray(Array);
// @ts-expect-error
json.encode(new Int8Array(), t.typedArray(Uint8Array));
// @ts-expect-error
t.minimal(t.string, { save: (n: number) => `${n}`, load: (text) => text });
// @ts-expect-error
t.minimal(t.string, { save: (n: number) => n, load: () => 1 });

// @ts-expect-error
t.migration({ old: t.int8 }, (value) => ({ a: value.odl }));
// @ts-expect-error
t.struct({ a: t.int8 }, { version: 1, migrations: { 0: t.migration({}, () => ({ a: "" })) } });
// @ts-expect-error
t.struct({ a: t.int8 }, { version: 1, migrations: { 0: t.migration({}, () => ({ b: 1 })) } });

const animals = t.polymorphic(Animal, { Dog });
// @ts-expect-error
t.polymorphic(Animal, { Stone });
// @ts-expect-error
animals.register("Stone", Stone);
// @ts-expect-error
t.vector(animals);
// @ts-expect-error
json.encode(new Stone(), t.shared(animals));

const figure = t.union("kind", { dot: t.struct({}), square: t.struct({ side: t.int8 }) });
// @ts-expect-error
json.encode({ kind: "star" }, figure);
// @ts-expect-error
json.encode({ kind: "square" }, figure);
// @ts-expect-error
json.encode({ kind: "dot", side: 1 }, figure);
// @ts-expect-error
t.union("kind", { dog: Dog });
// @ts-expect-error
t.union("kind", { n: t.int8 });

// @ts-expect-error
json.encode({ index: 0, value: 1 }, t.variant(t.string, t.int8));
// @ts-expect-error
json.encode({ index: 2, value: 1 }, t.variant(t.string, t.int8));
// @ts-expect-error
t.variant();

// @ts-expect-error
json.encode(7, t.enum(Colour));
// @ts-expect-error
json.encode("Red", t.enum(Colour));
// @ts-expect-error
t.enum(Colour, t.bool);
// @ts-expect-error
json.encode("c", t.literal("a", "b"));
