// Tuned: the output of a text archive as a string.

import { ArchiveError } from "../../../core/errors.js";
import { type Sink, concat } from "../../../core/io.js";
import { decodeUtf8 } from "../../bytes/string-reader.js";
import { BLOCK, skipAscii, viewOf } from "../ascii.js";

// V8 copies ASCII, and decodes other UTF-8 several times slower, into twice the memory. So a run of
// ASCII that is at least this long becomes a piece of its own.
const ASCII_RUN = 128;

function decodeInPieces(bytes: Uint8Array): string {
  if (bytes.length < 8 * ASCII_RUN) return decodeUtf8(bytes)!;
  const view = viewOf(bytes);
  let text = "";
  let done = 0;
  for (let at = 0; at < bytes.length; at += BLOCK) {
    const runStart = at;
    at = skipAscii(view, at, bytes.length);
    if (at - runStart < ASCII_RUN) continue;
    text += decodeUtf8(bytes.subarray(done, runStart));
    text += decodeUtf8(bytes.subarray(runStart, (done = at)));
  }
  return text + decodeUtf8(bytes.subarray(done));
}

/** Decodes each chunk as it comes, while it is in the processor's cache. Documents end in ASCII. */
export class StringSink implements Sink {
  text = "";
  /** The last character of a chunk, unless it is ASCII: the next chunk may complete it. */
  private held: Uint8Array | undefined = undefined;

  write(chunk: Uint8Array): void {
    const bytes = this.held ? concat([this.held, chunk]) : chunk;
    let end = bytes.length;
    if (bytes[end - 1] >= 0x80) while (bytes[--end] < 0xc0);
    this.held = end < bytes.length ? bytes.slice(end) : undefined;
    try {
      this.text += decodeInPieces(this.held ? bytes.subarray(0, end) : bytes);
    } catch (cause) {
      throw new ArchiveError("limit", "the output is too long for a string; save it to a sink", {
        cause,
      });
    }
  }
}
