// Programs that extend or imitate the library's classes and formats.

import { BinaryOutputArchive, type Format, type Source, type TypeLike, binary } from "cereal-ts";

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
