// Numbers whose digits say more than the double that they load as.

import type { ArchiveError } from "../core/errors.js";
import { groupBy } from "../core/group-by.js";
import { refusal } from "./draft.js";
import { type Node, type ValueNode } from "./node.js";

/** Whether a number would not come back as the file has it: it has too many digits, or is -0. */
function isIrregular({ method, scalar, text }: Node): boolean {
  if (method !== "Float") return false;
  if (text.length < 16) return Object.is(scalar, -0);
  if (/^\s*-?\d+\s*$/.test(text)) return !Number.isSafeInteger(scalar);
  return text.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "").length > 17;
}

/** The numbers of the file that a save would alter. They keep their digits when they move. */
export class IrregularNumbers {
  private readonly byValue = new Map<unknown, Node[]>();
  private readonly all: Node[];

  constructor(file: readonly Node[]) {
    this.all = file.filter(isIrregular);
    for (const [value, nodes] of groupBy(this.all, (node) => node.scalar)) {
      const spellings = groupBy(nodes, (node) => (value === 0 ? "" : digitsOf(node)));
      this.byValue.set(
        value,
        [...spellings.values()].map(([first]) => first),
      );
    }
  }

  get isEmpty(): boolean {
    return this.all.length === 0;
  }

  /** Those that have left their places. Beside one that has not, an equal number is a new number. */
  displaced(before: readonly ValueNode[], after: readonly ValueNode[]): IrregularNumbers {
    if (this.isEmpty) return this;
    const olds = before.filter((old) => this.like(old).length > 0);
    const saved = new Set(olds.map((old) => old.source));
    // A migration has taken these from some other member.
    const migrated = new Set(
      olds.filter((old) => old.source?.scalar !== old.scalar).map((old) => old.scalar),
    );
    const stayed = new Set(
      after.filter((node) => this.hasStayed(node)).map((node) => node.before!.source),
    );
    const hasLeft = (number: Node): boolean =>
      saved.has(number) ? !stayed.has(number) : migrated.has(number.scalar);
    // Minus zero is exact, and its digits only spare it a tag.
    return new IrregularNumbers(this.all.filter((each) => each.scalar === 0 || hasLeft(each)));
  }

  /** Whether a new node holds one of these numbers, as it did before. */
  hasStayed(node: ValueNode): boolean {
    return node.isScalar && node.scalar === node.before?.scalar && this.like(node).length > 0;
  }

  /** The numbers that loaded as what a node holds, one for each spelling. */
  like(node: ValueNode): readonly Node[] {
    const [tag] = node.children;
    const isMinusZero = node.isDynamic && tag?.key === "~number" && tag.scalar === "-0";
    const isNumber = node.method === "Float" && node.scalar !== 0;
    return (isMinusZero || isNumber ? this.byValue.get(node.scalar ?? 0) : undefined) ?? [];
  }

  /** Whether a node holds a number that several different ones of the file loaded as. */
  isAmbiguous(node: ValueNode): boolean {
    return this.like(node).length > 1 || node.children.some((child) => this.isAmbiguous(child));
  }
}

export function digitsOf(number: Node): string {
  return number.text.replace(/<!--[^]*?-->/g, "").trim();
}

/** The error for two numbers that load as one. */
export function rivalry(number: Node, rival: Node): ArchiveError {
  const reason = `${digitsOf(number)} and ${digitsOf(rival)} load as the same number, and nothing tells which of them has moved; declare them as 64-bit integers`;
  return refusal("misuse", number, reason);
}
