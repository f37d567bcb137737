// What lies between values: white space, commas and comments, and which value each belongs to.

import type { Node } from "./node.js";

/** The text between two children, cut into white space, commas and comments. */
export type GapPieces = string[];

const LINE_BREAK = /[\r\n]/;
const BLANK_LINE = /(?:\r\n|\n|\r(?!\n))[ \t]*[\r\n]/;

/** Comments that hold data rather than prose: `// "a": 1`, `// 2,`, `// }`, `# a = 1`, `<!-- <a/> -->`. */
const COMMENTED_OUT = [
  /^(?:\/[/*]|#)[/*#\s]*(?:"(?:[^"\\]|\\.)*"\s*(?:[:=,]|$|\*\/)|[\w.+-]+,\s*(?:$|\*\/)|[{}\]]|\[\s*(?:$|["\d[{]))/,
  /^#+\s*[a-z_][\w.-]*\s*=/i,
  /^<!--\s*<\/?[^\s<>]/,
];

export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

export function breaksLine(text: string): boolean {
  return LINE_BREAK.test(text);
}

/** Where the last line of a text begins; 0 if it has only one. */
export function lastLine(text: string): number {
  return Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1;
}

/** The white space at the end of a text is left out. */
export function trimEnd(text: string): string {
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(0, end);
}

/** Shares a gap out between the child before it and the one after, or else the parent. */
export function shareOut(gap: GapPieces, parent: Node, previous?: Node, next?: Node): void {
  const comma = previous ? gap.indexOf(",") : -1;
  if (comma >= 0) {
    previous!.beforeComma = gap
      .splice(0, comma + 1)
      .slice(0, -1)
      .join("");
    previous!.hasComma = true;
  }

  // The root of name = value has no bracket whose line a comment could share.
  const followsText = previous !== undefined || parent.close !== "";
  let lineEnd = gap.findIndex((piece) => isBlank(piece) && breaksLine(piece));
  if (lineEnd < 0) lineEnd = previous && !next ? gap.length : 0;
  if (lineEnd > 0 && isBlank(gap[lineEnd - 1])) lineEnd--;
  const sameLine = gap.splice(0, followsText ? lineEnd : 0).join("");
  if (previous) previous.trail = sameLine;
  else parent.head = sameLine;

  if (!next) {
    parent.tail = gap.join("");
    return;
  }
  const apart = gap.findLastIndex((piece) => isBlank(piece) && BLANK_LINE.test(piece));
  const data = gap.findLastIndex((piece) => COMMENTED_OUT.some((form) => form.test(piece)));
  const heading = gap.splice(0, Math.max(apart, data + 1)).join("");
  if (previous) next.heading = heading;
  else parent.head += heading;
  if (gap.length > 0 && isBlank(gap[0])) next.space = gap.shift()!;
  next.notes = gap.join("");

  const lead = next.space + next.notes;
  const line = lastLine(lead);
  const startsLine = line > 0 || !followsText;
  next.margin = startsLine ? /^[ \t]*/.exec(lead.slice(line))![0] : (previous ?? parent).margin;
}
