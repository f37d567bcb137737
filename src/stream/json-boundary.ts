import { type Boundary, Found } from "./boundary.js";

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

/** Anything but white space and punctuation, so that an error can show all of a stray word. */
function continuesWord(byte: number): boolean {
  return byte > Char.Space && !'"/,[]{}'.includes(String.fromCharCode(byte));
}

export class JsonBoundary implements Boundary {
  found = Found.Nothing;
  private state = In.Structure;
  private depth = 0;

  get isInFiller(): boolean {
    return this.depth === 0 && this.state === In.LineComment;
  }

  scan(bytes: Uint8Array, at: number, end: number): number {
    let { state, depth } = this;
    while (at < end) {
      let byte = bytes[at++];
      switch (state) {
        case In.Structure:
          if (byte === Char.Quote) state = In.String;
          else if (byte === Char.OpenBrace || byte === Char.OpenBracket) depth++;
          else if (byte === Char.CloseBrace || byte === Char.CloseBracket) {
            if (--depth <= 0) return this.stop(Found.Document, at);
          } else if (byte === Char.Slash) state = In.Slash;
          else if (byte === 0) return this.stop(Found.Document, at);
          else if (depth === 0) state = In.Word;
          break;
        case In.String:
          while (byte >= Char.Space && byte !== Char.Quote && byte !== Char.Backslash && at < end)
            byte = bytes[at++];
          if (byte === Char.Backslash) state = In.Escape;
          else if (byte === Char.Quote && depth > 0) state = In.Structure;
          // A line that lacks a quote must not swallow the lines after it.
          else if (byte === Char.Quote || byte < Char.Space) return this.stop(Found.Document, at);
          break;
        case In.Escape:
          state = In.String;
          break;
        case In.Word:
          if (!continuesWord(byte)) return this.stop(Found.Document, at - 1);
          break;
        case In.Slash:
          if (byte !== Char.Slash && byte !== Char.Star) return this.stop(Found.Document, at);
          state = byte === Char.Slash ? In.LineComment : In.BlockComment;
          break;
        default: {
          if (byte === 0) return this.stop(Found.Document, at);
          const endsComment =
            state === In.LineComment
              ? byte === Char.LineFeed || byte === Char.Return
              : byte === Char.Slash && state === In.BlockCommentStar;
          if (endsComment && depth === 0) return this.stop(Found.Filler, at);
          if (endsComment) state = In.Structure;
          else if (state !== In.LineComment)
            state = byte === Char.Star ? In.BlockCommentStar : In.BlockComment;
        }
      }
    }
    this.state = state;
    this.depth = depth;
    this.found = Found.Nothing;
    return at;
  }

  private stop(found: Found, at: number): number {
    this.found = found;
    this.state = In.Structure;
    this.depth = 0;
    return at;
  }
}
