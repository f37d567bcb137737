// Prints a draft from the pieces of the file, and of the saved value where the file has none.

import type { DraftNode } from "./draft.js";
import { mergeAttributes, replaceText } from "./elements.js";
import { breaksLine, isBlank, lastLine, trimEnd } from "./gaps.js";
import { labelOf } from "./labels.js";
import type { Node, Tree } from "./node.js";
import { endsInLineComment } from "./scan.js";
import {
  type Fit,
  headingsOf,
  moved,
  openingComments,
  spaceBefore,
  spacingFor,
} from "./spacing.js";
import { type Style, isBare, isBroken } from "./style.js";

class DraftPrinter {
  readonly parts: string[] = [];
  /** The last piece ends in a comment that runs to the end of its line. */
  private needsBreak = false;

  constructor(
    private readonly text: string,
    private readonly style: Style,
  ) {}

  /** `margin` is that of the line on which the value starts. */
  value(draft: DraftNode, label: string, margin: string, isInLine: boolean): void {
    const node = draft.source ?? draft.saved;
    const intact = this.intactText(draft, margin);
    const isScalar =
      !intact &&
      (draft.text !== undefined || (draft.children.length === 0 && (node?.isScalar ?? true)));
    if (this.style.syntax !== "xml") {
      if (intact || isScalar) return this.put(intact ?? draft.text ?? node!.text, margin);
      this.put(node!.open, margin);
      this.members(draft, margin, isInLine);
      return this.put(node!.close, margin);
    }
    const { source, saved, text } = draft;
    const attributes =
      source && saved
        ? mergeAttributes(source, saved, text !== undefined)
        : (node?.open ?? draft.attributes);
    const start = this.parts.push(`<${label}${attributes}`, ">");
    if (intact || isScalar) this.put(intact ?? this.elementText(draft, attributes));
    else this.members(draft, margin, isInLine);
    const closesItself = node?.close === "" || (!isScalar && node!.children.length > 0);
    if (this.parts.length === start && closesItself) this.parts[start - 1] = "/>";
    else this.put(`</${label}${node?.close || ">"}`);
  }

  /** The file's text for a container that has not changed, unless it must be indented anew. */
  private intactText({ isIntact, source }: DraftNode, margin: string): string | undefined {
    if (!isIntact || !hasChildren(source!) || isBare(source!) || source!.margin !== margin)
      return undefined;
    return this.text.slice(source!.start, source!.end);
  }

  private elementText({ source, text }: DraftNode, attributes: string): string {
    if (text === undefined) return source!.text;
    // C++ would read the file's own line end as part of the string.
    const escaped = this.style.lineEnd === "\n" ? text : text.replaceAll("\n", "&#10;");
    const preservesSpace = /xml:space\s*=\s*["']preserve/.test(attributes);
    return source ? replaceText(source.text, escaped, preservesSpace) : escaped;
  }

  private members(draft: DraftNode, margin: string, isInLine: boolean): void {
    const { source, saved, children } = draft;
    const { style } = this;
    const spacing = spacingFor(draft, margin, isInLine, style);
    const headings = headingsOf(draft);
    const fit = moved(source?.margin ?? margin, margin);
    const isArray = (source ?? saved)!.open === "[";
    // A new item takes one line if the items before it do.
    const sibling = saved?.isList ? source?.children.findLast(hasChildren) : undefined;
    const isFlat = spacing.isFlat || (!!sibling && !isBroken(sibling));
    let line = source && isBare(source) ? (source.children[0]?.margin ?? "") : margin;

    this.putComments(fit(openingComments(draft)), margin);
    for (let at = 0; at < children.length; at++) {
      const child = children[at];
      const { place } = child;
      const own = place?.parent === source ? place : undefined;
      const heading = (own && headings.get(own)) ?? "";
      const space = spaceBefore(own, at === 0 && !heading, spacing, fit);
      if (breaksLine(space))
        line = own?.notes ? fit(`\n${own.margin}`).slice(1) : space.slice(lastLine(space));
      const fitPlace = own || !place ? fit : moved(place.margin, line);

      this.putComments(fit(heading), line);
      this.put(space + fitPlace(place?.notes ?? ""), line);
      const label = isArray ? "" : labelOf(child, draft, style.syntax);
      if (!isArray && style.syntax !== "xml")
        this.put(label + this.separator(child, fitPlace, line, isFlat), line);
      this.value(child, label, line, child.source ? spacing.isFlat : isFlat);

      const isLast = at === children.length - 1;
      const hasComma = spacing.hasCommas ? !isLast || spacing.hasLastComma : own?.hasComma;
      if (place && ((own && hasComma) || !isBlank(place.beforeComma)))
        this.put(fitPlace(place.beforeComma));
      if (hasComma) this.put(",");
      this.putComments(fitPlace(place?.trail ?? ""), line);
    }
    this.putComments(fit(headings.get(undefined) ?? ""), margin);
    this.put(spacing.last, margin);
  }

  /** In name = value, an object with members may have its brace on the next line. */
  private separator(draft: DraftNode, fit: Fit, margin: string, isFlat: boolean): string {
    const { place, saved, source, children } = draft;
    const { separator, hugsBraces, lineEnd, syntax } = this.style;
    const isBlock =
      syntax === "nameValue" && (source ?? saved)?.open === "{" && children.length > 0;
    const wasBlock = syntax === "nameValue" && place?.open === "{" && hasChildren(place);
    if (place?.separator && (isBlock === wasBlock || place.separator.includes("#")))
      return fit(place.separator);
    return isBlock && !hugsBraces && !isFlat ? trimEnd(separator) + lineEnd + margin : separator;
  }

  private put(text: string, margin = ""): void {
    if (text === "") return;
    const breaks = this.needsBreak && !/^[ \t]*[\r\n]/.test(text);
    this.needsBreak = false;
    this.parts.push(breaks ? this.style.lineEnd + margin + text.replace(/^[ \t]+/, "") : text);
  }

  private putComments(text: string, margin: string): void {
    if (text === "") return;
    this.put(text, margin);
    this.needsBreak = endsInLineComment(text, this.style.syntax);
  }
}

function hasChildren(node: Node): boolean {
  return node.children.length > 0;
}

/** A file that shows no layout of its own stays on one line if there is no unit of indentation. */
export function print(root: DraftNode, file: Tree, style: Style): string {
  const [old] = file.nodes;
  const isInLine = hasChildren(old) ? !isBroken(old) : style.unit === "";
  const printer = new DraftPrinter(file.text, style);
  printer.value(root, old.label, "", isInLine);
  const text = printer.parts.join("");
  // An empty file does not load.
  return file.prolog + (isBare(old) && isBlank(text) ? `{}${text}` : text) + file.epilog;
}
