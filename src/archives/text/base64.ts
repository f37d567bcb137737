import base64 from "base64-js";
import { ArchiveError, mismatch } from "../../core/errors.js";

// A multiple of three bytes, so that the pieces join without padding.
const PIECE = 3 << 14;

/** Base64 in pieces, so that a large value never becomes one string. */
export function* toBase64(bytes: Uint8Array): Generator<string> {
  for (let at = 0; at < bytes.length; at += PIECE)
    yield base64.fromByteArray(bytes.subarray(at, at + PIECE));
}

/** Accepts line breaks and missing padding; base64-js alone would accept anything. */
export function fromBase64(text: string, size: number | null): Uint8Array {
  const packed = /\s/.test(text) ? text.replace(/\s+/g, "") : text;
  const digits = packed.slice(
    0,
    packed.endsWith("==") ? -2 : packed.endsWith("=") ? -1 : undefined,
  );
  const isPadded = digits.length < packed.length;
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1 || (isPadded && packed.length % 4 !== 0)) {
    throw mismatch("base64", text);
  }
  const bytes = base64.toByteArray(packed.padEnd(4 * Math.ceil(packed.length / 4), "="));
  if (size === null || bytes.length === size) return bytes;
  throw new ArchiveError("wrong_type", `expected ${size} bytes, found ${bytes.length}`);
}
