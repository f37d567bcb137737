// Programs that extend, imitate or mix the library's classes and formats. All compile with 0.1.0.

import {
  BinaryInputArchive,
  BinaryOutputArchive,
  type Format,
  type InputOptions,
  JSONInputArchive,
  JSONOutputArchive,
  type OutputOptions,
  type Source,
  type Type,
  type TypeLike,
  XMLOutputArchive,
  binary,
  json,
  nameValue,
  portableBinary,
  t,
  xml,
} from "cereal-ts";
import { loadFileSync, openInput, openOutput, saveFileSync } from "cereal-ts/node";

export class Logging extends BinaryOutputArchive {
  override save<T>(name: string | null, value: T, type: TypeLike<T>): BinaryOutputArchive {
    return super.save<T>(name, value, type);
  }

  peek(): void {}
}

declare function check(input: Uint8Array | Source): Uint8Array;

export const checked: Format<Uint8Array, object, object> = {
  name: "binary",
  encode: <T>(value: T, type: TypeLike<T>) => binary.encode<T>(value, type),
  decode: (input, type) => binary.decode(check(input), type),
};

export const contextual: Format<string, object, object> = {
  name: "json",
  encode: (value, type) => json.encode(value, type),
  decode: (input, type) => json.decode(input, type),
};

export const spread: typeof json = { ...json, encode: (value, type) => json.encode(value, type) };

export const byName: Record<string, Format<Uint8Array | string, OutputOptions, InputOptions>> = {
  binary,
  portableBinary,
  json,
  xml,
  nameValue,
};

const Point = t.struct({ x: t.int32 });

for (const format of [json, xml, nameValue])
  format.decode(format.encode({ x: 1 }, Point), Point).x.toFixed();

for (const format of [binary, portableBinary, json, xml]) {
  format.encode({ x: 1 }, Point, { name: "point" });
  format.decode(new Uint8Array(), Point).x.toFixed();
  saveFileSync("a", { x: 1 }, Point, { format });
  loadFileSync("a", Point, { format }).x.toFixed();
  openOutput("a", { format }).save(null, { x: 1 }, Point);
  openInput("a", { format }).load(null, Point).x.toFixed();
}

export function toFile(format: Format<Uint8Array | string, OutputOptions, InputOptions>): void {
  saveFileSync("a", { x: 1 }, Point, { format });
  openInput("a", { format }).load(null, Point).x.toFixed();
}

export function roundTrip<E, T>(format: Format<E, object, object>, value: T, type: TypeLike<T>): T {
  return format.decode(format.encode(value, type), type);
}

roundTrip(json, { x: 1 }, Point);
roundTrip(binary, { x: 1 }, Point);

export function toEither(ar: BinaryOutputArchive | JSONOutputArchive | XMLOutputArchive): void {
  ar.save("point", { x: 1 }, Point);
  ar.saveEach("points", [{ x: 1 }], 1, Point);
}

export function fromEither(ar: BinaryInputArchive | JSONInputArchive): number {
  return ar.load("point", Point).x;
}

export let current = json;
current = nameValue;

export let markup = xml;
markup = json;
markup = nameValue;

function encoded<E, T>(format: Format<E, object, object>, value: T, type: TypeLike<T>): E {
  return format.encode(value, type);
}

encoded(json, { x: 1 }, Point).trim();
encoded(binary, { x: 1 }, Point).subarray(1);

type List = [number, List | undefined];
const List: Type<List> = t.pair(t.int32, t.optional(t.lazy(() => List)));
binary.encode([1, undefined], List);

const untyped = JSON.parse("0");
export const Loose: Type<{ a: number; b: typeof untyped }> = t.struct({ a: t.int32, b: untyped });
