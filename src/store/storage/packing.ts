import { fromBase64, toBase64 } from "../../archives/text/base64.js";
import { ArchiveError, mismatch } from "../../core/errors.js";
import { wholeInput } from "../../core/io.js";
import { fromUtf8 } from "../../core/utf8.js";
import type { PersistOptions } from "../options.js";
import { type Steps, wait } from "../steps.js";
import type { Files, ItemData } from "./contract.js";
import { checkWebGzip, webGzip } from "./web-gzip.js";

function isBase64Text(bytes: Uint8Array): boolean {
  return bytes.length % 4 === 0 && bytes.every((byte) => /[\w+/=]/.test(String.fromCharCode(byte)));
}

/** Turns the bytes of a document into what the storage holds, and back: gzip, then base64. */
export class Packing {
  readonly isGzip: boolean;
  private readonly isBase64: boolean;
  private readonly isUtf8: boolean;
  private readonly limit: number;

  constructor(
    key: string,
    private readonly isText: boolean,
    private readonly files: Files | undefined,
    { gzip = /\.gz$/i.test(key), maxExpandedSize = 256 << 20, stringEncoding }: PersistOptions,
  ) {
    if (typeof gzip !== "boolean") throw mismatch("true or false as gzip", gzip, "misuse");
    if (typeof maxExpandedSize !== "number" || !(maxExpandedSize >= 0))
      throw mismatch("a count of bytes as maxExpandedSize", maxExpandedSize, "misuse");
    if (gzip && !files) checkWebGzip();
    this.isGzip = gzip;
    this.isUtf8 = stringEncoding === undefined;
    this.isBase64 = gzip || !isText || !this.isUtf8;
    this.limit = maxExpandedSize;
  }

  /** A browser compresses asynchronously, so in a hurry text is stored as it is. */
  *pack(bytes: Uint8Array, isHurried: boolean): Steps<ItemData> {
    const staysBare = isHurried && this.isGzip && !this.files && this.isUtf8;
    if (staysBare && this.isBareText(String.fromCharCode(bytes[0]))) return fromUtf8(bytes);
    if (this.isGzip) {
      if (bytes.length > this.limit) {
        const reason = `${bytes.length} bytes exceed maxExpandedSize (${this.limit}), and would not load; raise that`;
        throw new ArchiveError("limit", reason);
      }
      bytes = yield* wait((this.files ?? webGzip).gzip(bytes));
    }
    if (this.files) return bytes;
    return this.isBase64 ? [...toBase64(bytes)].join("") : fromUtf8(bytes);
  }

  /** Text cannot be taken for gzip, so it still opens after gzip has been turned on. */
  *unpack(stored: ItemData): Steps<Uint8Array> {
    // A wrapper of `fileStorage` gives back as bytes the base64 that it was given as a string.
    if (typeof stored !== "string" && this.isBase64 && !this.files && isBase64Text(stored))
      stored = fromUtf8(stored);
    const bytes =
      typeof stored === "string" && this.isBase64 && !this.isBareText(stored)
        ? fromBase64(stored, null)
        : wholeInput(stored);
    if (!this.isGzip || (this.isText && bytes[0] !== 0x1f)) return bytes;
    return yield* wait((this.files ?? webGzip).gunzip(bytes, this.limit));
  }

  /** No base64 begins like this. */
  private isBareText(stored: string): boolean {
    return this.isText && /[{[<"]/.test(stored[0]);
  }
}
