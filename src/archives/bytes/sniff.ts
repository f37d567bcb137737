import type { FormatName } from "../../core/format.js";

/** Which of our formats the start of some input looks like, to explain why it would not load. */
export function sniff(bytes: Uint8Array): FormatName | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 64)).replace(/^\xef\xbb\xbf/, "");
  // Text has none of these, and binary nearly always does.
  if (/[\0-\b]/.test(head)) return "binary";
  if (/^\s*<[?!\w]/.test(head)) return "xml";
  if (/^\s*\{\s*"[^"]*"\s*:/.test(head)) return "json";
  return /^\s*[\w.-]+\s*=/.test(head.replace(/#.*/g, "")) ? "nameValue" : undefined;
}

export function otherFormatHint(format: FormatName): string {
  return `the input looks like the ${format} format`;
}
