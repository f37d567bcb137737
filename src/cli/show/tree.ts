// Prints a tree: a line for each value, or one for a node whose values are few and simple.

import { type Colour, type Paint, printable } from "../terminal.js";

export interface Leaf {
  readonly text: string;
  readonly colour: Colour;
}

export interface Branch {
  /** Its class and version. */
  readonly title: string;
  readonly isList: boolean;
  readonly size: number;
  /** The same for every way that leads to one object. */
  readonly identity: object;
  /** A child; the items of a list have no key. */
  at(index: number): [key: string | undefined, node: TreeNode];
}

export type TreeNode = Leaf | Branch;

export interface Limits {
  /** How many items of a list to show. */
  readonly items: number;
  readonly depth: number;
  /** Show the last item too, which is where a failed load ended. */
  readonly showsEnd?: boolean;
}

/** What is shown of a node. A number among the rows stands for so many that are left out. */
interface Shown {
  readonly node: TreeNode;
  readonly rows: ([key: string | undefined, index: number, shown: Shown] | number)[];
  /** Where the object is shown, if that is elsewhere. */
  readonly original?: Shown;
  isReferred?: boolean;
  label?: number;
}

const WIDTH = 100;
// An object shows this many times more fields, and a string more characters, than a list shows items.
const LENIENCE = 10;

export function keyText(key: string): string {
  return /^[^\s:,"[\]{}]+$/.test(key) ? key : JSON.stringify(key);
}

export function stringLeaf(text: string, { items }: Limits): Leaf {
  const limit = Math.max(items * LENIENCE, WIDTH);
  const rest = text.length > limit ? `… (${text.length} characters)` : "";
  return { text: JSON.stringify(text.slice(0, limit)) + rest, colour: "green" };
}

function select(root: TreeNode, limits: Limits): Shown {
  const originals = new Map<object, Shown>();
  function visit(node: TreeNode, depth: number): Shown {
    if ("text" in node) return { node, rows: [] };
    const original = originals.get(node.identity);
    if (original) return ((original.isReferred = true), { node, rows: [], original });
    const shown: Shown = { node, rows: [] };
    const { size, isList } = node;
    if (depth >= limits.depth) return { node, rows: size > 0 ? [size] : [] };
    originals.set(node.identity, shown);
    const first = Math.min(size, isList ? limits.items : Math.max(limits.items * LENIENCE, WIDTH));
    const last = limits.showsEnd && first < size ? 1 : 0;
    const add = (index: number): void => {
      const [key, child] = node.at(index);
      shown.rows.push([key, index, visit(child, depth + 1)]);
    };
    for (let index = 0; index < first; index++) add(index);
    if (first + last < size) shown.rows.push(size - first - last);
    if (last) add(size - 1);
    return shown;
  }
  return visit(root, 0);
}

class Printer {
  readonly lines: string[] = [];
  private labels = 0;

  constructor(private readonly paint: Paint) {}

  print(shown: Shown, prefix: string, margin: string): void {
    if (shown.isReferred) shown.label = ++this.labels;
    const plain = this.inline(shown, (_, text) => text);
    const fits =
      plain !== undefined &&
      (shown.rows.length === 0 || margin.length + prefix.length + plain.length <= WIDTH);
    const { isList, size } = shown.node as Branch;
    const count = isList ? this.paint("faint", `[${size}]`) : "";
    const text = fits
      ? this.inline(shown, this.paint)!
      : spaced(this.head(shown, this.paint), count);
    const line = spaced(prefix, text);
    if (line !== "") this.lines.push(margin + line);
    if (fits) return;
    const inner = line === "" ? margin : `${margin}  `;
    for (const row of shown.rows) {
      if (typeof row === "number") this.lines.push(inner + this.paint("faint", `… ${row} more`));
      else this.print(row[2], `${printable(row[0] ?? String(row[1]))}:`, inner);
    }
  }

  private head({ node, label }: Shown, paint: Paint): string {
    const title = printable((node as Branch).title);
    return spaced(title && paint("cyan", title), label ? paint("red", `#${label}`) : "");
  }

  /** The node on one line, unless it holds nodes that hold values. */
  private inline(shown: Shown, paint: Paint): string | undefined {
    const { node, rows, original } = shown;
    if ("text" in node) return paint(node.colour, printable(node.text));
    if (original) return `→ ${this.head(original, paint)}`;
    const parts: string[] = [];
    for (const row of rows) {
      if (typeof row === "number") parts.push(paint("faint", `… ${row} more`));
      else if (row[2].rows.length > 0 || row[2].isReferred) return undefined;
      else parts.push(spaced(row[0] ? `${printable(row[0])}:` : "", this.inline(row[2], paint)!));
    }
    const body = parts.join(", ");
    const isArray = node.isList && !rows.some((row) => typeof row !== "number" && row[0]);
    return spaced(this.head(shown, paint), isArray ? `[${body}]` : body ? `{ ${body} }` : "{}");
  }
}

function spaced(left: string, right: string): string {
  return left && right ? `${left} ${right}` : left + right;
}

export function renderTree(root: TreeNode, limits: Limits, paint: Paint): string {
  const printer = new Printer(paint);
  printer.print(select(root, limits), "", "");
  return `${printer.lines.join("\n")}\n`;
}
