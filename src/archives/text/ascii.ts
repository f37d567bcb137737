// Tuned: most text is ASCII, which can be passed over many bytes at a time.

export const BLOCK = 16;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** From `at`, the start of the first block that is more than ASCII, or cut short by `end`. */
export function skipAscii(view: DataView, at: number, end: number): number {
  for (; at + BLOCK <= end; at += BLOCK) {
    const first = view.getInt32(at, true) | view.getInt32(at + 4, true);
    const second = view.getInt32(at + 8, true) | view.getInt32(at + 12, true);
    if ((first | second) & 0x80808080) break;
  }
  return at;
}
