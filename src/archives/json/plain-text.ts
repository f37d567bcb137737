// Tuned: most strings are plain ASCII, which can be passed over four bytes at a time.

/** From `at`, the first byte that is a control, not ASCII, `"` or `\`. Zeros must follow the text. */
export function endOfPlainText(view: DataView, at: number): number {
  for (; ; at += 4) {
    // Each term sets the top bit of the first byte of its kind.
    const word = view.getInt32(at, true);
    const quotes = (word ^ 0x22222222) - 0x01010101;
    const backslashes = (word ^ 0x5c5c5c5c) - 0x01010101;
    const stops = (word | (word - 0x20202020) | quotes | backslashes) & 0x80808080;
    if (stops !== 0) return at + ((31 - Math.clz32(stops & -stops)) >> 3);
  }
}
