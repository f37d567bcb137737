import type { NumberKind } from "../../core/number-kind.js";
import type { Saved, TypeLike } from "../../core/type.js";
import type { BinaryOutputOptions } from "../binary/output.js";
import { sizeTagBytes } from "../binary/size-tags.js";
import { checkWellFormed } from "../bytes/byte-writer.js";
import { SilentArchive } from "../../core/silent-archive.js";
import { type StringCodec, stringCodec } from "../bytes/string-encoding.js";

class SizeArchive extends SilentArchive {
  private count = 0;
  private readonly tagBytes: number;
  private readonly codec: StringCodec | undefined;

  constructor(private readonly settings: BinaryOutputOptions = {}) {
    super(settings);
    this.codec = stringCodec(settings.stringEncoding);
    this.tagBytes = sizeTagBytes(settings);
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
    this.count +=
      this.tagBytes + (this.codec?.encode(value, this.settings).length ?? this.utf8Length(value));
  }

  private utf8Length(value: string): number {
    let length = value.length;
    for (let index = 0; index < value.length; index++) {
      const point = value.codePointAt(index)!;
      if (point >= 0x80) length += point < 0x800 ? 1 : 2;
      // A pair of code units takes four bytes, which are all counted by now.
      if (point > 0xffff) index++;
    }
    if (length > value.length) checkWellFormed(value, this.settings);
    return length;
  }

  override writeBytes(bytes: Uint8Array): void {
    this.count += bytes.length;
  }

  override writeSize(): void {
    this.count += this.tagBytes;
  }
}

/** The length of `binary.encode(value, type)`, without building it. Portable binary has one more. */
export function serializedSize<T>(
  value: Saved<T>,
  type: TypeLike<T>,
  options?: BinaryOutputOptions,
): number {
  return new SizeArchive(options).walk(value, type).position;
}
