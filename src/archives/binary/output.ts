// Tuned: no allocation for any primitive.
// V8 inlines a DataView call only if none of its arguments has a branch in it.

import { mismatch } from "../../core/errors.js";
import { MemorySink, type Sink } from "../../core/io.js";
import type { NumberKind } from "../../core/number-kind.js";
import type { OutputOptions } from "../../core/options.js";
import { OutputArchive } from "../../core/output-archive.js";
import { keepSpecimen } from "../../core/specimens.js";
import {
  ByteWriter,
  CAPACITY,
  checkWellFormed,
  encoder,
  putCodePoint,
  surrogateAt,
} from "../bytes/byte-writer.js";
import { type StringCodec, stringCodec } from "../bytes/string-encoding.js";
import { swapBytes } from "./byte-order.js";
import { OUTPUT_DIALECT } from "./dialect.js";
import { type SizeTagOption, checkElements, sizeTagBytes, tooLargeForTag } from "./size-tags.js";

// Past this many characters, a call to `encodeInto` beats a loop.
const LONGEST_BY_HAND = 128;

export interface BinaryOutputOptions extends OutputOptions, SizeTagOption {}

export interface PortableBinaryOutputOptions extends BinaryOutputOptions {
  /** The byte order of every number. Default "little". */
  endianness?: "little" | "big";
}

/** What the two binary formats share: everything but the first byte. */
export abstract class BinaryWriter<Self> extends OutputArchive<Self> {
  readonly isText = false;
  /** @internal */
  readonly out: ByteWriter;
  /** @internal */
  private elements = 0;
  /** @internal */
  private readonly tagBytes: number;
  /** @internal */
  private readonly stringCodec: StringCodec | undefined;
  /** @internal Negative where options change how a string is stored. */
  private readonly longestByHand: number;

  /** @internal */
  constructor(
    sink: Sink,
    options: BinaryOutputOptions | undefined,
    /** @internal */ private readonly little: boolean,
  ) {
    const tagBytes = sizeTagBytes(options);
    const codec = stringCodec(options?.stringEncoding);
    super(sink, options);
    this.stringCodec = codec;
    this.tagBytes = tagBytes;
    this.longestByHand = tagBytes === 8 && !codec ? LONGEST_BY_HAND : -1;
    this.out = new ByteWriter((chunk) => this.emit(chunk));
  }

  override get position(): number {
    return this.out.position;
  }

  override setNextName(_name: string): void {}

  /** Hands the sink all that has been saved so far, instead of when a buffer is full. */
  flush(): void {
    this.guard(undefined, () => this.out.flush());
  }

  /** @internal For a class that no subclass has changed. */
  protected takeShortcuts(): void {
    this.skipsNodes = true;
    if (this.little) this.codeDialect &&= OUTPUT_DIALECT;
  }

  protected openNode(): void {}

  protected closeNode(): void {}

  writeBool(value: boolean): void {
    const { out } = this;
    out.bytes[out.take(1)] = value ? 1 : 0;
  }

  writeInt(value: number, { bytes }: NumberKind): void {
    const { out } = this;
    const at = out.take(bytes);
    if (bytes === 4) out.view.setInt32(at, value, this.little);
    else if (bytes === 1) out.bytes[at] = value;
    else if (bytes === 2) out.view.setInt16(at, value, this.little);
    else this.put64(at, value, Math.floor(value / 0x100000000));
  }

  writeBigInt(value: bigint): void {
    const { out } = this;
    const at = out.take(8);
    out.view.setBigUint64(at, value, this.little);
  }

  writeFloat(value: number, { bytes }: NumberKind): void {
    const { out } = this;
    const at = out.take(bytes);
    if (bytes === 8) out.view.setFloat64(at, value, this.little);
    else out.view.setFloat32(at, value, this.little);
  }

  writeSize(size: number): void {
    this.elements += size;
    this.putSizeTag(size);
  }

  writeString(value: string): void {
    const { length } = value;
    if (length > this.longestByHand) return this.writeLongString(value);
    const { out } = this;
    const { bytes, view } = out;
    const start = out.reserve(8 + 3 * length) + 8;
    let index = 0;
    for (; index + 4 <= length; index += 4) {
      const even = value.charCodeAt(index) | (value.charCodeAt(index + 2) << 16);
      const odd = value.charCodeAt(index + 1) | (value.charCodeAt(index + 3) << 16);
      if ((even | odd) & 0xff80ff80) break;
      view.setInt32(start + index, even | (odd << 8), true);
    }
    let at = start + index;
    for (; index < length; index++) {
      let code = value.charCodeAt(index);
      if (code < 0x80) bytes[at++] = code;
      else {
        if ((code & 0xf800) === 0xd800 && (code = surrogateAt(value, index, this.options)) > 0xffff)
          index++;
        at = putCodePoint(bytes, at, code);
      }
    }
    this.put64(start - 8, at - start, 0);
    out.pos = at;
  }

  writeBytes(bytes: Uint8Array, width: number): void {
    this.out.append(this.little || width === 1 ? bytes : swapBytes(new Uint8Array(bytes), width));
  }

  protected override finish(): void {
    checkElements(this.elements, this.position, this.options);
    this.out.flush();
  }

  protected override release(): void {
    this.out.release();
  }

  /** @internal Checks and flushes one value of a stream, which began at `start`. */
  flushStreamedValue(start: number): void {
    checkElements(this.elements, this.position - start, this.options);
    this.elements = 0;
    this.flush();
  }

  /** @internal All that was saved, if the archive can then begin anew. */
  rewind(): Uint8Array<ArrayBuffer> | undefined {
    const { out } = this;
    if (this.isExposed || out.position > out.pos || this.elements > out.pos) return undefined;
    const bytes = out.bytes.slice(0, out.pos);
    out.pos = this.elements = 0;
    this.versions = this.identities = undefined;
    return bytes;
  }

  /** @internal */
  private writeLongString(value: string): void {
    const { out } = this;
    const room = 8 + 3 * value.length;
    if (room > CAPACITY / 2 || this.longestByHand < 0) {
      checkWellFormed(value, this.options);
      const encoded = this.stringCodec?.encode(value, this.options) ?? encoder.encode(value);
      this.putSizeTag(encoded.length);
      return out.append(encoded);
    }
    const start = out.reserve(room) + 8;
    const { written } = encoder.encodeInto(value, out.bytes.subarray(start));
    if (written !== value.length) checkWellFormed(value, this.options);
    this.put64(start - 8, written, 0);
    out.pos = start + written;
  }

  /** @internal */
  private putSizeTag(length: number): void {
    const at = this.out.take(this.tagBytes);
    if (this.tagBytes === 8) this.put64(at, length, length < 2 ** 30 ? 0 : length / 2 ** 32);
    else if (length < 2 ** 32) this.out.view.setUint32(at, length, this.little);
    else throw tooLargeForTag(length);
  }

  /** @internal */
  private put64(at: number, low: number, high: number): void {
    const { view } = this.out;
    if (this.little) {
      view.setInt32(at, low, true);
      view.setInt32(at + 4, high, true);
    } else {
      view.setInt32(at, high);
      view.setInt32(at + 4, low);
    }
  }
}

/** Saves the bytes of `cereal::BinaryOutputArchive` on a little-endian machine. */
export class BinaryOutputArchive extends BinaryWriter<BinaryOutputArchive> {
  constructor(sink: Sink, options?: BinaryOutputOptions) {
    super(sink, options, true);
    if (new.target === BinaryOutputArchive) this.takeShortcuts();
    keepSpecimen(BinaryOutputArchive, () => new BinaryOutputArchive(new MemorySink()));
  }
}

/** Saves the bytes of `cereal::PortableBinaryOutputArchive`: the byte order, then as binary. */
export class PortableBinaryOutputArchive extends BinaryWriter<PortableBinaryOutputArchive> {
  constructor(sink: Sink, options?: PortableBinaryOutputOptions) {
    const order = options?.endianness ?? "little";
    if (order !== "little" && order !== "big")
      throw mismatch('"little" or "big" as endianness', order, "misuse");
    super(sink, options, order === "little");
    if (new.target === PortableBinaryOutputArchive) this.takeShortcuts();
    keepSpecimen(
      PortableBinaryOutputArchive,
      () => new PortableBinaryOutputArchive(new MemorySink()),
    );
    this.writeBool(order === "little");
  }
}
