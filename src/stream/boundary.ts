/** What ends where a scan stopped. */
export const enum Found {
  /** Nothing yet: it needs more bytes. */
  Nothing,
  /** A comment or the like, which belongs to no document. */
  Filler,
  /** A document, or so much of one as shows that it is malformed. */
  Document,
}

/**
 * Finds where a text document ends, looking at each byte once however the bytes are cut. It checks
 * nothing: that is left to the format's parser.
 */
export interface Boundary {
  readonly found: Found;
  /** Whether the bytes so far would be filler if the stream ended here. */
  readonly isInFiller: boolean;
  /** Returns where it stopped. What it scans after it has found something begins with no white space. */
  scan(view: DataView, at: number, end: number): number;
}
