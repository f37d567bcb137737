// Tuned: no allocation for any primitive, and no bookkeeping for errors until one happens.
// V8 inlines a DataView call only if none of its arguments has a branch in it.

import { ArchiveError, type InputLocation, mismatch } from "../../core/errors.js";
import { InputArchive } from "../../core/input-archive.js";
import { type Source, isBytes, isSource, readFully, viewIfBuffer } from "../../core/io.js";
import { type NumberKind, rangeOf } from "../../core/number-kind.js";
import type { InputOptions } from "../../core/options.js";
import { checkCount } from "../../core/raw-bytes.js";
import { keepSpecimen } from "../../core/specimens.js";
import { otherFormatHint, sniff } from "../bytes/sniff.js";
import { type StringCodec, stringCodec } from "../bytes/string-encoding.js";
import { StringReader, decodeUtf8 } from "../bytes/string-reader.js";
import { swapBytes } from "./byte-order.js";
import { INPUT_DIALECT } from "./dialect.js";
import { type SizeTagOption, checkElements, emptyElements, sizeTagBytes } from "./size-tags.js";

// How much of a source is in memory at a time.
const WINDOW = 1 << 16;
// Text fails as binary within a few nodes, and sniffing needs more stack than deep errors may have.
const SHALLOW = 100;

export interface BinaryInputOptions extends InputOptions, SizeTagOption {
  /** Where in the input the archive begins. `position` and error offsets include it. */
  offset?: number;
}

function sourceOf(bytes: Uint8Array): Source {
  return {
    size: bytes.length,
    read(target, position) {
      const part = bytes.subarray(position, position + target.length);
      target.set(part);
      return part.length;
    },
  };
}

/** What the two binary formats share: everything but the first byte. */
export abstract class BinaryReader<Self> extends InputArchive<Self> {
  readonly isText = false;
  /** @internal */
  protected little = true;
  /** @internal All of the input, or a window on `source` that begins at `windowStart`. */
  private bytes: Uint8Array;
  /** @internal */
  view: DataView;
  /** @internal */
  private strings: StringReader;
  /** @internal */
  private readonly source: Source | undefined;
  /** @internal */
  private inputSize: number;
  /** @internal */
  private windowStart = 0;
  /** @internal */
  pos = 0;
  /** @internal */
  end = 0;
  /** @internal */
  private elements = 0;
  /** @internal */
  private readonly tagBytes: number;
  /** @internal */
  private readonly stringCodec: StringCodec | undefined;
  /** @internal Set by a stream, whose input may yet grow. Hears the size that a read needs it to have. */
  onShortInput: ((size: number, error: ArchiveError) => void) | undefined = undefined;

  constructor(given: Uint8Array | ArrayBufferLike | Source, options?: BinaryInputOptions) {
    super(options);
    const input = viewIfBuffer(given);
    this.tagBytes = sizeTagBytes(options);
    this.stringCodec = stringCodec(options?.stringEncoding);
    const offset = checkCount(options?.offset ?? 0, "offset");
    if (isBytes(input) && !options?.onProgress) {
      this.bytes = input;
      this.source = undefined;
      this.inputSize = this.end = input.length;
      this.pos = offset;
    } else {
      const source = isBytes(input) ? sourceOf(input) : input;
      if (!isSource(source)) throw mismatch("a Uint8Array or a source", input, "misuse");
      this.bytes = new Uint8Array(WINDOW);
      this.source = source;
      this.inputSize = source.size;
      this.windowStart = offset;
    }
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    this.strings = new StringReader(this.bytes, this.view);
  }

  /** The offset in the input of the next byte to be loaded. */
  get position(): number {
    return this.windowStart + this.pos;
  }

  override setNextName(_name: string): void {}

  has(_name: string | null): boolean {
    this.checkReady();
    return true;
  }

  getNodeName(): null {
    this.checkReady();
    return null;
  }

  /** @internal For a class that no subclass has changed. */
  protected takeShortcuts(): void {
    this.skipsNodes = true;
    if (this.little) this.codeDialect &&= INPUT_DIALECT;
  }

  protected openNode(): void {}

  protected closeNode(): void {}

  readBool(): boolean {
    const at = this.take(1);
    const byte = this.view.getUint8(at);
    if (byte > 1) throw this.refuse("a bool (0 or 1)", byte, 1);
    return byte === 1;
  }

  readInt(kind: NumberKind): number {
    const { bytes, signed } = kind;
    const { view, little } = this;
    const at = this.take(bytes);
    if (bytes === 4) return signed ? view.getInt32(at, little) : view.getUint32(at, little);
    if (bytes === 1) return signed ? view.getInt8(at) : view.getUint8(at);
    if (bytes === 2) return signed ? view.getInt16(at, little) : view.getUint16(at, little);
    return this.safeIntegerAt(at, kind);
  }

  readBigInt({ signed }: NumberKind): bigint {
    const at = this.take(8);
    return signed
      ? this.view.getBigInt64(at, this.little)
      : this.view.getBigUint64(at, this.little);
  }

  readFloat({ bytes }: NumberKind): number {
    const at = this.take(bytes);
    return bytes === 8
      ? this.view.getFloat64(at, this.little)
      : this.view.getFloat32(at, this.little);
  }

  readSize(minBytes: number): number {
    const size = this.readLength(minBytes);
    if ((this.elements += size) > this.inputSize) {
      try {
        checkElements(this.elements, this.inputSize, this.options);
      } catch (error) {
        this.onShortInput?.(this.elements - emptyElements(this.options), error as ArchiveError);
        throw this.errorAt(error as ArchiveError, this.tagBytes);
      }
    }
    return size;
  }

  readString(): string {
    const length = this.readLength(1);
    const start = this.pos;
    const text =
      start + length <= this.end && !this.stringCodec
        ? this.strings.utf8(start, (this.pos = start + length))
        : (this.stringCodec?.decode ?? decodeUtf8)(this.readBytes(length, 1));
    if (text !== undefined) return text;
    const reason = `this string is not ${this.stringCodec?.name ?? "UTF-8"}; set stringEncoding, or load raw bytes with t.bytes`;
    throw this.errorAt(new ArchiveError("encoding", reason), length + this.tagBytes);
  }

  readBytes(size: number, width: number): Uint8Array {
    this.require(size);
    let bytes: Uint8Array;
    if (this.source && size > WINDOW) {
      const { position } = this;
      readFully(this.source, (bytes = new Uint8Array(size)), position);
      this.moveWindow(position + size, 0);
    } else {
      const at = this.take(size);
      // Not `slice`, which on a Node Buffer shares memory.
      bytes = new Uint8Array(this.bytes.subarray(at, at + size));
    }
    return this.little ? bytes : swapBytes(bytes, width);
  }

  protected override locate(bytesBack: number): InputLocation {
    return { offset: this.position - bytesBack };
  }

  protected override release(): void {
    this.source?.close?.();
  }

  /** @internal Begins anew on the first `length` bytes of the same array. */
  rewind(length: number): void {
    this.inputSize = this.end = length;
    this.pos = this.elements = 0;
    this.versions = this.identities = undefined;
  }

  /** @internal Goes on with a stream's next value, from `start` of `bytes`, which is at `position`. */
  feedStreamedValue(bytes: Uint8Array, start: number, end: number, position: number): void {
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      this.strings = new StringReader(bytes, this.view);
    }
    this.windowStart = position - start;
    this.pos = start;
    this.end = end;
    this.inputSize = this.windowStart + end;
    // The bytes of earlier values pay for no elements of this one.
    this.elements = position;
  }

  /** @internal */
  override expectEnd(): void {
    const left = this.inputSize - this.position;
    if (left > 0) {
      throw new ArchiveError(
        "malformed",
        `${left} ${left === 1 ? "byte is" : "bytes are"} left over; is it the type and format that was saved?`,
      );
    }
  }

  /** @internal */
  override fail(error: ArchiveError): ArchiveError {
    const format =
      !this.failure &&
      !this.onShortInput &&
      this.depth < SHALLOW &&
      this.windowStart === 0 &&
      sniff(this.bytes.subarray(0, this.end));
    return super.fail(format && format !== "binary" ? error.hint(otherFormatHint(format)) : error);
  }

  /** @internal Moves past `count` bytes and returns where they are in `bytes`. */
  private take(count: number): number {
    if (this.pos + count > this.end) this.refill(count);
    const at = this.pos;
    this.pos = at + count;
    return at;
  }

  /** @internal */
  private refill(count: number): void {
    this.require(count);
    const { position } = this;
    const length = Math.min(WINDOW, this.inputSize - position);
    readFully(this.source!, this.bytes.subarray(0, length), position);
    this.moveWindow(position, length);
  }

  /** @internal */
  private moveWindow(start: number, length: number): void {
    this.windowStart = start;
    this.pos = 0;
    this.end = length;
    this.options.onProgress?.(start + length, this.inputSize);
  }

  /** @internal */
  private require(count: number): void {
    const left = this.inputSize - this.position;
    if (count <= left) return;
    const found =
      this.inputSize === 0 ? "the input is empty" : `the input has ${Math.max(left, 0)} left`;
    const reason = `expected ${count} more ${count === 1 ? "byte" : "bytes"}, but ${found}`;
    const error = new ArchiveError("truncated", reason);
    this.onShortInput?.(this.position + count, error);
    throw error;
  }

  /** @internal A size tag, checked against the rest of the input. */
  private readLength(minBytes: number): number {
    const { view, pos, little } = this;
    // The common case stays in 32-bit arithmetic.
    const low = little ? pos : pos + 4;
    const high = little ? pos + 4 : pos;
    if (this.tagBytes === 8 && pos + 8 <= this.end && view.getInt32(high) === 0) {
      const length = view.getInt32(low, little);
      if (length >= 0 && length * minBytes <= this.end - pos - 8) {
        this.pos = pos + 8;
        return length;
      }
    }
    return this.readAnyLength(minBytes);
  }

  /** @internal */
  private readAnyLength(minBytes: number): number {
    const { view, little, tagBytes } = this;
    const at = this.take(tagBytes);
    const size = tagBytes === 8 ? view.getBigUint64(at, little) : view.getUint32(at, little);
    const left = this.inputSize - this.position;
    // `minBytes` counts size tags as eight bytes each.
    const count = Number(size) * Math.ceil((minBytes * tagBytes) / 8);
    if (count <= left) return Number(size);
    const reason = `a size tag of ${size} is more than the remaining ${left} bytes can hold`;
    const error = this.errorAt(new ArchiveError("truncated", reason), tagBytes);
    this.onShortInput?.(this.position + count, error);
    const isTwoWords = size > 2 ** 32 && view.getUint32(at, little) <= left + 4;
    throw isTwoWords
      ? error.hint("if C++ was built with 32-bit size tags, set sizeTagBytes: 4")
      : error;
  }

  /** @internal */
  private safeIntegerAt(at: number, kind: NumberKind): number {
    const { view, little } = this;
    const value = little
      ? view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true)
      : view.getInt32(at) * 2 ** 32 + view.getUint32(at + 4);
    if (value >= kind.min && value <= kind.max) return value;
    this.pos = at;
    throw this.refuse(rangeOf(kind), this.readBigInt(kind), 8);
  }

  /** @internal */
  private refuse(expected: string, found: unknown, bytesBack: number): ArchiveError {
    return this.errorAt(mismatch(expected, found, "out_of_range"), bytesBack);
  }
}

/** Loads what `cereal::BinaryOutputArchive` saves on a little-endian machine. */
export class BinaryInputArchive extends BinaryReader<BinaryInputArchive> {
  constructor(input: Uint8Array | ArrayBufferLike | Source, options?: BinaryInputOptions) {
    super(input, options);
    if (new.target === BinaryInputArchive) this.takeShortcuts();
    keepSpecimen(BinaryInputArchive, () => new BinaryInputArchive(new Uint8Array()));
  }
}

/** Loads what `cereal::PortableBinaryOutputArchive` saves, in either byte order. */
export class PortableBinaryInputArchive extends BinaryReader<PortableBinaryInputArchive> {
  constructor(input: Uint8Array | ArrayBufferLike | Source, options?: BinaryInputOptions) {
    super(input, options);
    try {
      this.little = this.readBool();
      if (new.target === PortableBinaryInputArchive) this.takeShortcuts();
      keepSpecimen(
        PortableBinaryInputArchive,
        () => new PortableBinaryInputArchive(Uint8Array.of(1)),
      );
    } catch (thrown) {
      const error = this.blame(thrown, undefined).hint(
        "portable binary begins with its byte order",
      );
      this.close();
      throw error;
    }
  }
}
