import type { InputLocation } from "../core/errors.js";

const LINE_FEED = 0x0a;
const RETURN = 0x0d;

/** Counts the lines and columns of a stream, as a text archive does those of a document. */
export class Lines {
  private line = 1;
  private column = 1;
  private last = 0;

  pass(bytes: Uint8Array, at: number, end: number): void {
    let { line, column, last } = this;
    for (; at < end; at++) {
      const byte = bytes[at];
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
