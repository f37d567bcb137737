// Cuts a text into the pieces of its nodes. An archive has parsed or written it, so it is well-formed.

import { ArchiveError } from "../core/errors.js";
import { type GapPieces, shareOut } from "./gaps.js";
import { Node, type TextPart, type ValueNode, type Tree } from "./node.js";

export type SyntaxName = "json" | "nameValue" | "xml";

const GAP_PIECES: Record<SyntaxName, RegExp> = {
  json: /[ \t\r\n]+|,|\/\/[^\r\n]*|\/\*[^]*?\*\//y,
  nameValue: /[ \t\r\n]+|,|#[^\r\n]*/y,
  xml: /[ \t\r\n]+|<!--[^]*?-->|<\?[^]*?\?>|<!\[CDATA\[[^]*?\]\]>|[^< \t\r\n]+/y,
};
const WORD = /[\w.+-]+/y;
const STRING_STOP = /["\\]/g;
const TAG_NAME = /[^ \t\r\n/>]*/y;
const ATTRIBUTES = /(?:[^"'/>]+|"[^"]*"|'[^']*')*/y;

class Scanner {
  at = 0;
  private count = 0;
  /** Names and white space repeat, and one copy of each will do. */
  private readonly pieces = new Map<string, string>();

  /** `nodes` are filled in, in the order of the text; those of a file are made as needed. */
  constructor(
    private readonly text: string,
    private readonly syntax: SyntaxName,
    private readonly nodes: TextPart[],
  ) {}

  gap(): GapPieces {
    const gap: GapPieces = [];
    for (let piece; (piece = this.match(GAP_PIECES[this.syntax]));) gap.push(this.shared(piece));
    return gap;
  }

  /** Reads the root, and returns what precedes it. */
  root(): string {
    const root = this.nextNode();
    const prolog = this.gap().join("");
    if (this.syntax === "xml") this.element(root);
    else if (this.syntax === "json" || /[[{]/.test(this.text[this.at] ?? "")) this.value(root);
    else {
      this.at = 0;
      this.members(root);
      return "";
    }
    return prolog;
  }

  private nextNode(parent?: TextPart): TextPart {
    const node = (this.nodes[this.count++] ??= new Node());
    if (!node.parent) parent?.add(node);
    return node;
  }

  private shared(piece: string): string {
    return this.pieces.get(piece) ?? (this.pieces.set(piece, piece), piece);
  }

  private match(pattern: RegExp): string {
    const start = (pattern.lastIndex = this.at);
    return pattern.test(this.text) ? this.text.slice(start, (this.at = pattern.lastIndex)) : "";
  }

  private stringOrWord(): string {
    const { text, at: start } = this;
    if (text[start] !== '"') return this.match(WORD) || lost();
    STRING_STOP.lastIndex = start + 1;
    while ((STRING_STOP.exec(text) ?? lost())[0] !== '"') STRING_STOP.lastIndex++;
    return text.slice(start, (this.at = STRING_STOP.lastIndex));
  }

  /** Only the file's layout matters. A gap that precedes no child is the last. */
  private place(gap: GapPieces, parent: TextPart, previous?: TextPart, next?: TextPart): void {
    if (parent instanceof Node) shareOut(gap, parent, previous as Node, next as Node);
    // An array that has grown has room to spare.
    if (previous && !next) parent.children = parent.children.slice();
  }

  private value(node: TextPart): void {
    const bracket = this.text[this.at];
    node.isScalar = bracket !== "{" && bracket !== "[";
    if (node.isScalar) {
      node.text = this.stringOrWord();
      return;
    }
    node.open = bracket;
    node.close = bracket === "{" ? "}" : "]";
    const start = this.at++;
    this.members(node);
    this.at++;
    if (node instanceof Node) [node.start, node.end] = [start, this.at];
  }

  private members(node: TextPart): void {
    const { text } = this;
    for (let previous: TextPart | undefined; ;) {
      const gap = this.gap();
      if ((text[this.at] ?? "") === node.close) return this.place(gap, node, previous);
      const child = this.nextNode(node);
      this.place(gap, node, previous, child);
      if (node.open !== "[") {
        child.label = this.shared(this.stringOrWord());
        const separator = this.gap().join("") + text[this.at++] + this.gap().join("");
        if (child instanceof Node) child.separator = this.shared(separator);
      }
      this.value((previous = child));
    }
  }

  private element(node: TextPart): void {
    const { text } = this;
    if (text[this.at++] !== "<") lost();
    node.label = this.shared(this.match(TAG_NAME));
    node.open = this.match(ATTRIBUTES);
    const closesItself = text[this.at] === "/";
    this.at += closesItself ? 2 : 1;
    const start = this.at;
    let previous: TextPart | undefined;
    while (!closesItself) {
      node.close = ">";
      const gap = this.gap();
      if (text[this.at + 1] !== "/") {
        const child = this.nextNode(node);
        this.place(gap, node, previous, child);
        this.element((previous = child));
        continue;
      }
      if (!previous) node.text = gap.join("");
      this.place(gap, node, previous);
      if (node instanceof Node) [node.start, node.end] = [start, this.at];
      const nameEnd = this.at + 2 + node.label.length;
      node.close = text.slice(nameEnd, (this.at = text.indexOf(">", nameEnd) + 1));
      break;
    }
    if (!node.isDeclared) node.isScalar = !previous;
  }
}

function lost(): never {
  throw new ArchiveError("encoding", "cannot edit a text in this encoding; save it as UTF-8");
}

/** Whether white space and comments end in a comment that runs to the end of its line. */
export function endsInLineComment(gap: string, syntax: SyntaxName): boolean {
  return syntax !== "xml" && /^(?:\/\/|#)/.test(new Scanner(gap, syntax, []).gap().at(-1) ?? "");
}

export function scanFile(text: string, syntax: SyntaxName): Tree {
  const nodes: Node[] = [];
  const scanner = new Scanner(text, syntax, nodes);
  const prolog = scanner.root();
  return { text, nodes, prolog, epilog: text.slice(scanner.at) };
}

/** Gives the nodes that an archive has written their names and texts as it spelled them. */
export function scanSaved(text: string, syntax: SyntaxName, nodes: ValueNode[]): void {
  new Scanner(text, syntax, nodes).root();
}
