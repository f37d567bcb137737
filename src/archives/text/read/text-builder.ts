import { putCodePoint } from "../../bytes/byte-writer.js";
import type { StringCodec } from "../../bytes/string-encoding.js";
import { decodeUtf8 } from "../../bytes/string-reader.js";

const scratch = /* @__PURE__ */ new Uint8Array(1024);

/** Gathers the bytes of one string while a syntax undoes its escapes, and then decodes them. */
export class TextBuilder {
  /** The offset of the first escape that is half a surrogate pair, or -1. */
  halfPairAt = -1;
  private bytes: Uint8Array = scratch;
  private size = 0;
  /** What precedes `bytes`; `undefined` once that has failed to decode. */
  private text: string | undefined = "";

  constructor(private readonly codec: StringCodec | undefined) {}

  /** Begins with the length of the escaped text, which undoing escapes never exceeds. */
  reserve(length: number): void {
    if (length > scratch.length) this.bytes = new Uint8Array(length);
  }

  byte(byte: number): void {
    this.bytes[this.size++] = byte;
  }

  /** The escape at `offset`. One of ASCII is a byte, and may be the second half of a character. */
  escape(point: number, offset: number): void {
    if (point < 0x80) this.byte(point);
    else if (point >> 11 === 0x1b) {
      if (this.halfPairAt < 0) this.halfPairAt = offset;
      this.text = undefined;
    } else if (!this.codec) this.size = putCodePoint(this.bytes, this.size, point);
    else this.character(point);
  }

  /** Adds a character, or half of one, without making bytes of it. */
  character(point: number): void {
    if (this.finish() !== undefined) this.text += String.fromCodePoint(point);
  }

  finish(): string | undefined {
    const bytes = this.bytes.subarray(0, this.size);
    const rest = this.codec ? this.codec.decode(bytes) : decodeUtf8(bytes);
    this.size = 0;
    this.text = this.text === undefined || rest === undefined ? undefined : this.text + rest;
    return this.text;
  }
}
