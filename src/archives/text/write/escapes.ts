/** For each ASCII character, what to write instead; `undefined` for itself. */
export type Escapes = readonly (string | undefined)[];

export function escapeTable(
  escape: (character: string, code: number) => string | undefined,
): Escapes {
  return Array.from({ length: 0x80 }, (_, code) => escape(String.fromCharCode(code), code));
}

export const NO_ESCAPES: Escapes = /* @__PURE__ */ escapeTable(() => undefined);

/** Escapes byte by byte, as C++ does: so also the second half of a character in Shift-JIS. */
export function escapeBytes(bytes: Uint8Array, escapes: Escapes): Uint8Array {
  const lengthOf = (byte: number): number => (byte < 0x80 && escapes[byte]?.length) || 1;
  const out = new Uint8Array(bytes.reduce((sum, byte) => sum + lengthOf(byte), 0));
  let at = 0;
  for (const byte of bytes) {
    const escape = byte < 0x80 ? escapes[byte] : undefined;
    if (escape === undefined) out[at++] = byte;
    else for (const character of escape) out[at++] = character.charCodeAt(0);
  }
  return out;
}
