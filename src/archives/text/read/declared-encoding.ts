// The encoding that an XML declaration names.

import { ArchiveError } from "../../../core/errors.js";
import { type StringCodec, encodingName } from "../../bytes/string-encoding.js";
import { decodeUtf8 } from "../../bytes/string-reader.js";

const PIECE = 1 << 20;

// What Python, Java, iconv and Windows call the encodings of TextDecoder, without punctuation.
const ALIASES: readonly [RegExp, string][] = [
  [/^(utf8.*|cp65001|utf16.*|(us)?ascii)$/, "utf-8"],
  [/^(latin1|iso88591|l1)$/, "windows-1252"],
  [/^latin([2-6])$/, "latin$1"],
  [/^latin9$/, "iso-8859-15"],
  [/^iso8859(\d+)$/, "iso-8859-$1"],
  [/^((cp|ms|windows)932|shiftjis|windows31j)$/, "shift_jis"],
  [/^((cp|ms|windows)936|euccn|gb2312)$/, "gbk"],
  [/^((cp|ms|windows)949|uhc|euckr)$/, "euc-kr"],
  [/^(cp|ms|windows)950$/, "big5"],
  [/^(?:cp|ms|win|windows)(874|125\d)$/, "windows-$1"],
  [/^(euc|koi8|iso2022)(jp|r|u)$/, "$1-$2"],
  [/^macroman$/, "macintosh"],
];

// For the characters that its tables lack, such as those of Hong Kong, Node gives private-use ones.
const STAND_INS: Readonly<Record<string, RegExp>> = {
  big5: /[\ue000-\uf8ff]/,
  gbk: /[\ue766-\uf8ff]/,
  "windows-874": /[\ue000-\uf8ff]/,
};

/** Throws if decoded text may have a stand-in for a character. */
export function checkKnown(text: string, encoding: string): void {
  if (!STAND_INS[encoding]?.test(text)) return;
  const reason = `this runtime lacks one of its characters; save the file as UTF-8, or accept private-use characters with stringEncoding: "${encoding}"`;
  throw new ArchiveError("encoding", reason);
}

function nameOf(label: string): string | undefined {
  const bare = label.toLowerCase().replace(/^x-|[^a-z\d]/g, "");
  const alias = ALIASES.find(([pattern]) => pattern.test(bare));
  return encodingName(alias ? bare.replace(...alias).replace("iso2022", "iso-2022") : label);
}

/** The encoding in which the whole of the input is to be read, if it declares one but UTF-8. */
export function declaredEncoding(bytes: Uint8Array, codec?: StringCodec): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 256));
  const label = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)/i.exec(head)?.[1];
  if (!label || codec?.name === "latin1") return undefined;
  // A declaration that can be read one byte at a time is not in UTF-16, whatever it says.
  const name = nameOf(label);
  if (name === "utf-8") return undefined;
  // These switch character sets with escapes, and so look like ASCII.
  if (!/^(cs)?iso.?2022/i.test(label) && bytes.every((byte) => byte < 0x80)) return undefined;
  if (codec && (!name || name === codec.name)) return name;
  let fault: string;
  if (!name) fault = ", which this runtime cannot decode; save it as UTF-8, or set stringEncoding";
  else if (codec) fault = `, but stringEncoding is ${codec.name}; correct one of them`;
  else if (!isMeantAsUtf8(bytes, name)) return name;
  else
    fault = ` but its bytes are UTF-8; correct the declaration, or confirm it with stringEncoding: "${name}"`;
  throw new ArchiveError("encoding", `the file declares ${label}${fault}`);
}

/**
 * Two bytes of Chinese, Japanese or Korean are often UTF-8 by chance. In real UTF-8 those scripts
 * take three.
 */
function isMeantAsUtf8(bytes: Uint8Array, name: string): boolean {
  const lowestLead = /^(gb|big5|euc|shift|iso-2022)/.test(name) ? 0xe0 : 0x80;
  if (bytes.every((byte) => byte < lowestLead)) return false;
  for (let start = 0; start < bytes.length;) {
    let end = start + PIECE;
    while ((bytes[end] & 0xc0) === 0x80) end++;
    if (decodeUtf8(bytes.subarray(start, end)) === undefined) return false;
    start = end;
  }
  return true;
}
