// The white space and commas between the members of one container.

import type { DraftNode } from "./draft.js";
import { breaksLine, isBlank, lastLine, trimEnd } from "./gaps.js";
import type { Node } from "./node.js";
import { type Style, isBare, isBroken } from "./style.js";

/** Fits the line breaks in a piece of the file to the place that it is printed at. */
export type Fit = (text: string) => string;

const LINE_START = /(\r\n|\n|\r)([ \t]*)(?![ \t\r\n])/g;

export function moved(from: string, to: string): Fit {
  if (from === to) return (text) => text;
  return (text) =>
    text.replace(LINE_START, (whole, lineEnd: string, margin: string) =>
      margin.startsWith(from) ? lineEnd + to + margin.slice(from.length) : whole,
    );
}

export interface Spacing {
  /** The members share a line. */
  readonly isFlat: boolean;
  /** Before the first member, before a later one that brings no space along, and after the last. */
  readonly first: string;
  readonly later: string;
  readonly last: string;
  /** Whether commas part the members, and whether one follows the last. */
  readonly hasCommas: boolean;
  readonly hasLastComma: boolean;
}

/** As the file has it in this container, which had members. */
function spacingOf(source: Node, fit: Fit, style: Style): Spacing {
  const { children } = source;
  const last = children.at(-1)!;
  const hasLines = breaksLine(last.space) || (isBare(source) && last.index === 0);
  const inLine = last.index > 0 ? last.space : style.pad;
  const isParted = children.length > 1 && children.every((old) => old.hasComma || old === last);
  return {
    isFlat: !isBroken(source),
    first: fit(children[0].space),
    later: hasLines ? fit(style.lineEnd + last.margin) : inLine,
    last: fit(source.tail),
    hasCommas: style.syntax === "json" || source.open === "[" || isParted,
    hasLastComma: last.hasComma,
  };
}

/** For a container that is new or was empty. `isInLine`: it stands among others on one line. */
function newSpacing(draft: DraftNode, margin: string, isInLine: boolean, style: Style): Spacing {
  const { syntax, lineEnd, unit, pad } = style;
  const node = (draft.source ?? draft.saved)!;
  const isArray = node.open === "[";
  const commas = { hasCommas: syntax === "json" || isArray, hasLastComma: false };
  if (isBare(node)) {
    const first = isBlank(draft.source?.tail ?? "") ? "" : lineEnd;
    return { isFlat: false, first, later: lineEnd, last: lineEnd, ...commas };
  }
  const holdsScalars = isArray && draft.children.every((item) => item.saved?.isScalar);
  if (isInLine || (holdsScalars && style.listsInLine)) {
    const edge = isArray ? style.edges.array : style.edges.object;
    return { isFlat: true, first: edge, later: pad, last: edge, ...commas };
  }
  const line = lineEnd + margin;
  return { isFlat: false, first: line + unit, later: line + unit, last: line, ...commas };
}

export function spacingFor(
  draft: DraftNode,
  margin: string,
  isInLine: boolean,
  style: Style,
): Spacing {
  const { source, children } = draft;
  const fit = moved(source?.margin ?? margin, margin);
  const spacing = source?.children.length
    ? spacingOf(source, fit, style)
    : newSpacing(draft, margin, isInLine, style);
  if (children.length > 0) return spacing;
  const isEmptied = !source || (source.children.length > 0 && !isBare(source));
  const hasComments = !!source && !isBlank(source.head + source.tail);
  return { ...spacing, last: isEmptied && !hasComments ? "" : fit(source!.tail) };
}

/** `own` is the member that the container had already. On a line of its own, it keeps its indentation. */
export function spaceBefore(
  own: Node | undefined,
  isFirst: boolean,
  spacing: Spacing,
  fit: Fit,
): string {
  if (own && (own.index === 0) === isFirst) return fit(own.space);
  const space = isFirst ? spacing.first : spacing.later;
  const startsLine = (text: string, isAtTop: boolean): boolean =>
    breaksLine(text) || (isAtTop && isBare(own!.parent!));
  if (!own || !startsLine(own.space, !isFirst) || !startsLine(space, isFirst)) return space;
  const ownSpace = fit(own.space);
  return space.slice(0, lastLine(space)) + ownSpace.slice(lastLine(ownSpace));
}

/** The comments that come before the first member. */
export function openingComments({ source, children }: DraftNode): string {
  if (!source) return "";
  return (
    source.head + (source.children.length === 0 && children.length > 0 ? trimEnd(source.tail) : "")
  );
}

/** The heading of a removed member goes to the next member that is left, or else to the end. */
export function headingsOf({ source, children }: DraftNode): Map<Node | undefined, string> {
  const headings = new Map<Node | undefined, string>();
  if (!source?.children.some((old) => old.heading)) return headings;
  const places = new Set(children.map((child) => child.place));
  let waiting = "";
  for (const old of source.children) {
    waiting += old.heading;
    if (!places.has(old)) continue;
    headings.set(old, waiting);
    waiting = "";
  }
  return headings.set(undefined, waiting);
}
