// Tuned: every byte of a text stream passes through here.

import type { InputLocation } from "../core/errors.js";

const LINE_FEED = 0x0a;
const RETURN = 0x0d;

/** Counts the lines and columns of a stream, as a text archive does those of a document. */
export class Lines {
  private line = 1;
  private column = 1;
  private last = 0;

  pass(view: DataView, at: number, end: number): void {
    let { line, column, last } = this;
    while (at < end) {
      const word = at + 4 <= end ? view.getInt32(at, true) : 0;
      // Four bytes of printable ASCII.
      if (((word | (word - 0x20202020)) & 0x80808080) === 0) {
        at += 4;
        column += 4;
        last = 0;
        continue;
      }
      const byte = view.getUint8(at++);
      if (byte === LINE_FEED || byte === RETURN) {
        if (byte === RETURN || last !== RETURN) line++;
        column = 1;
      } else if ((byte & 0xc0) !== 0x80) column++;
      last = byte;
    }
    this.line = line;
    this.column = column;
    this.last = last;
  }

  /** The place in the stream of a place in the document that comes next. */
  placeOf({ line = 1, column = 1 }: InputLocation): InputLocation {
    return { line: this.line + line - 1, column: line === 1 ? this.column + column - 1 : column };
  }
}
