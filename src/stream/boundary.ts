/** What ends where a scan stopped. */
export const enum Finding {
  /** Nothing yet: it needs more bytes. */
  Nothing,
  /** A comment or the like, which belongs to no document. */
  Filler,
  Document,
  /** A bare number or keyword, which the byte after it has ended. */
  Word,
  /** The start of a document, up to a byte that cannot stand there. No more bytes can mend it. */
  Fault,
}

/**
 * Finds where a text document ends, looking at each byte once however the bytes are cut. It checks
 * nothing: that is left to the format's parser.
 */
export interface Boundary {
  readonly found: Finding;
  /** Whether the bytes so far would be filler if the stream ended here. */
  readonly isInFiller: boolean;
  /** Sets `found`, and returns where it stopped. The caller skips the white space between documents. */
  scan(view: DataView, at: number, end: number): number;
}
