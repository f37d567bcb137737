// Tuned: every byte of a JSON stream passes through here before it is parsed.

import { type Boundary, Finding } from "./boundary.js";

const enum Char {
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Star = 0x2a,
  Slash = 0x2f,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
}

const enum In {
  Structure,
  String,
  Escape,
  /** A number or keyword that is the root. Only the byte after it shows its end. */
  Word,
  Slash,
  LineComment,
  BlockComment,
  BlockCommentStar,
}

/** Only what may stand between documents or begin one. So `1,5` fails whole, and does not give 1. */
function endsWord(byte: number): boolean {
  return '\0\t\n\r "/[{'.includes(String.fromCharCode(byte));
}

/** Passes over most of what cannot end a string, four bytes at a time, and no further than `end`. */
function skipPlainText(view: DataView, at: number, end: number): number {
  for (; at + 4 <= end; at += 4) {
    // Each term sets the top bit of the first byte of its kind.
    const word = view.getInt32(at, true);
    const quotes = (word ^ 0x22222222) - 0x01010101;
    const backslashes = (word ^ 0x5c5c5c5c) - 0x01010101;
    const stops = ((word - 0x20202020) | quotes | backslashes) & ~word & 0x80808080;
    if (stops !== 0) return at + ((31 - Math.clz32(stops & -stops)) >> 3);
  }
  return at;
}

export class JsonBoundary implements Boundary {
  found = Finding.Nothing;
  private state = In.Structure;
  private depth = 0;

  get isInFiller(): boolean {
    return this.depth === 0 && this.state === In.LineComment;
  }

  scan(view: DataView, at: number, end: number): number {
    let { state, depth } = this;
    while (at < end) {
      if (state === In.String) at = skipPlainText(view, at, end - 1);
      const byte = view.getUint8(at++);
      switch (state) {
        case In.Structure:
          if (byte === Char.Quote) state = In.String;
          else if (byte === Char.OpenBrace || byte === Char.OpenBracket) depth++;
          else if (byte === Char.CloseBrace || byte === Char.CloseBracket) {
            if (--depth <= 0) return this.stop(Finding.Document, at);
          } else if (byte === Char.Slash) state = In.Slash;
          else if (byte === 0) return this.stop(Finding.Fault, at);
          else if (depth === 0) state = In.Word;
          break;
        case In.String:
          if (byte === Char.Backslash) state = In.Escape;
          else if (byte === Char.Quote && depth > 0) state = In.Structure;
          else if (byte === Char.Quote) return this.stop(Finding.Document, at);
          // A line that lacks a quote must not swallow the lines after it.
          else if (byte < Char.Space) return this.stop(Finding.Fault, at);
          break;
        case In.Escape:
          state = In.String;
          break;
        case In.Word:
          if (endsWord(byte)) return this.stop(Finding.Word, at - 1);
          break;
        case In.Slash:
          if (byte !== Char.Slash && byte !== Char.Star) return this.stop(Finding.Fault, at);
          state = byte === Char.Slash ? In.LineComment : In.BlockComment;
          break;
        default: {
          if (byte === 0) return this.stop(Finding.Fault, at);
          const endsComment =
            state === In.LineComment
              ? byte === Char.LineFeed || byte === Char.Return
              : byte === Char.Slash && state === In.BlockCommentStar;
          if (endsComment && depth === 0) return this.stop(Finding.Filler, at);
          if (endsComment) state = In.Structure;
          else if (state !== In.LineComment)
            state = byte === Char.Star ? In.BlockCommentStar : In.BlockComment;
        }
      }
    }
    this.state = state;
    this.depth = depth;
    this.found = Finding.Nothing;
    return at;
  }

  private stop(found: Finding, at: number): number {
    this.found = found;
    this.state = In.Structure;
    this.depth = 0;
    return at;
  }
}
