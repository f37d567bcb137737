import type { FormatName } from "../../core/format.js";

/** What the start of some input looks like, to explain why it would not load. */
export function sniff(bytes: Uint8Array): FormatName | "gzip" | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 64)).replace(/^\xef\xbb\xbf/, "");
  if (head.startsWith("\x1f\x8b\b")) return "gzip";
  // Binary nearly always has several of these. Text may have a stray one, or a damaged part.
  if (/[\0-\b][^]*[\0-\b]/.test(head) && !/^[\t-\r -~]{4}/.test(head)) return "binary";
  if (/^\s*<[?!\w]/.test(head)) return "xml";
  if (/^\s*\{\s*"[^"]*"\s*:/.test(head)) return "json";
  return /^\s*[\w.-]+\s*=/.test(head.replace(/#.*/g, "")) ? "nameValue" : undefined;
}

export function otherFormatHint(format: FormatName | "gzip"): string {
  if (format === "gzip")
    return "the input is compressed with gzip; decompress it, or load the file with gzip: true";
  return `the input looks like the ${format} format`;
}
