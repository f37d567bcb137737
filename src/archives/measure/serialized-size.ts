import type { NumberKind } from "../../core/number-kind.js";
import type { OutputOptions } from "../../core/options.js";
import type { TypeLike } from "../../core/type.js";
import { checkWellFormed } from "../bytes/byte-writer.js";
import { SilentArchive } from "./silent-archive.js";

const SIZE_TAG = 8;

class SizeArchive extends SilentArchive {
  private count = 0;

  constructor(private readonly settings: OutputOptions = {}) {
    super(settings);
  }

  override get position(): number {
    return this.count;
  }

  override writeBool(): void {
    this.count += 1;
  }

  override writeInt(_value: number, kind: NumberKind): void {
    this.count += kind.bytes;
  }

  override writeBigInt(_value: bigint, kind: NumberKind): void {
    this.count += kind.bytes;
  }

  override writeFloat(_value: number, kind: NumberKind): void {
    this.count += kind.bytes;
  }

  override writeString(value: string): void {
    let length = value.length;
    for (let index = 0; index < value.length; index++) {
      const point = value.codePointAt(index)!;
      if (point >= 0x80) length += point < 0x800 ? 1 : 2;
      // A pair of code units takes four bytes, which are all counted by now.
      if (point > 0xffff) index++;
    }
    if (length > value.length) checkWellFormed(value, this.settings);
    this.count += SIZE_TAG + length;
  }

  override writeBytes(bytes: Uint8Array): void {
    this.count += bytes.length;
  }

  override writeSize(): void {
    this.count += SIZE_TAG;
  }
}

/** The length of `binary.encode(value, type)`, without building it. Portable binary has one more. */
export function serializedSize<T>(
  value: NoInfer<T>,
  type: TypeLike<T>,
  options?: OutputOptions,
): number {
  return new SizeArchive(options).walk(value, type).position;
}
