// UTF-8 wherever JavaScript runs. Jest's jsdom has neither TextEncoder nor TextDecoder, and the
// polyfills of React Native lack parts of them. There the URI functions, which are as strict, do the work.

const fallbackEncoder = {
  encode(text: string): Uint8Array {
    const bytes = unescape(encodeURIComponent(text.replace(/\p{Cs}/gu, "\ufffd")));
    return new Uint8Array(bytes.length).map((_, index) => bytes.charCodeAt(index));
  },
  /** Writes all of the text, or none. */
  encodeInto(text: string, target: Uint8Array): { read: number; written: number } {
    const bytes = this.encode(text);
    if (bytes.length > target.length) return { read: 0, written: 0 };
    target.set(bytes);
    return { read: text.length, written: bytes.length };
  },
};

/** Half a surrogate pair becomes U+FFFD. */
export const encoder: typeof fallbackEncoder = /* @__PURE__ */ (() =>
  typeof TextEncoder === "function" && "encodeInto" in new TextEncoder()
    ? new TextEncoder()
    : fallbackEncoder)();

/** The runtime's decoder, if it refuses what is not UTF-8 and keeps a byte-order mark. */
function strictDecoder(): { decode(bytes: Uint8Array): string } | undefined {
  try {
    const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    const keepsMark = decoder.decode(Uint8Array.of(0xef, 0xbb, 0xbf)) === "\ufeff";
    return decoder.fatal && keepsMark ? decoder : undefined;
  } catch {
    return undefined;
  }
}

const decoder = /* @__PURE__ */ strictDecoder();

/** Throws unless the bytes are UTF-8 and fit a string. */
export function fromUtf8(bytes: Uint8Array): string {
  return decoder ? decoder.decode(unshared(bytes)) : decodeURIComponent(escape(fromCodes(bytes)));
}

/** Browsers refuse to decode from a buffer that is shared or resizable. */
export function unshared(bytes: Uint8Array): Uint8Array {
  const isFixed = (bytes.buffer as { resizable?: boolean }).resizable === false;
  return isFixed ? bytes : new Uint8Array(bytes);
}

/** One UTF-16 code unit for each number. */
export function fromCodes(codes: Uint8Array | Uint16Array): string {
  let text = "";
  // Arguments take room on the call stack.
  for (let at = 0; at < codes.length; at += 1024)
    text += String.fromCharCode.apply(null, codes.subarray(at, at + 1024) as never);
  return text;
}

export function isWellFormed(text: string): boolean {
  return (text as { isWellFormed?(): boolean }).isWellFormed?.() ?? !/\p{Cs}/u.test(text);
}
