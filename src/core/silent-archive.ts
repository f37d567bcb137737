import type { NumberKind } from "./number-kind.js";
import type { OutputOptions } from "./options.js";
import { OutputArchive } from "./output-archive.js";
import type { Saved, TypeLike } from "./type.js";

/** An archive that hooks take for a binary one, and that writes nothing. */
export class SilentArchive extends OutputArchive {
  readonly isText = false;

  constructor(options: OutputOptions | undefined) {
    super(null, options);
  }

  /** Takes a value through its hooks and their deferred work, and closes. */
  walk<T>(value: Saved<T>, type: TypeLike<T>): this {
    this.save<T>(null, value as T, type);
    this.serializeDeferments();
    this.close();
    return this;
  }

  protected openNode(): void {}
  protected closeNode(): void {}
  writeBool(_value: boolean): void {}
  writeInt(_value: number, _kind: NumberKind): void {}
  writeBigInt(_value: bigint, _kind: NumberKind): void {}
  writeFloat(_value: number, _kind: NumberKind): void {}
  writeString(_value: string): void {}
  writeBytes(_bytes: Uint8Array): void {}
  writeSize(_size: number): void {}
}
