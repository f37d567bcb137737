// The edited file as a tree, before it is printed.

import { ArchiveError } from "../core/errors.js";
import { NONE, type Node, type TextPart, type ValueNode } from "./node.js";

export class DraftNode {
  /** Until they are asked for, the children of a kept node are just those of `source`. */
  private members: readonly DraftNode[] | undefined = undefined;
  /** The member of the file whose name and comments it has. */
  place: Node | undefined = undefined;
  /** A scalar as spelled, in place of that of `source`. */
  text: string | undefined = undefined;
  /** For a scalar that has neither `source` nor `saved`, in XML. */
  attributes = "";
  /** Its turn among its siblings, if they are not read in the order of the text; otherwise -1. */
  rank = -1;

  constructor(
    /** The node of the file whose text it starts from. */
    readonly source: Node | undefined,
    /** The part of the changed value that it stands for; none if it is only kept. */
    readonly saved?: ValueNode,
    /** Its name, if it has neither `source` nor `saved` to take one from. */
    private readonly ownName = "",
  ) {}

  get children(): readonly DraftNode[] {
    return (this.members ??= this.source?.children.length ? this.source.children.map(keep) : NONE);
  }

  set children(members: readonly DraftNode[]) {
    this.members = members;
  }

  /** Nothing within it can have changed, so the text of `source` will do. */
  get isIntact(): boolean {
    return !this.members && !!this.source && this.text === undefined;
  }

  get name(): string {
    return this.saved ? (this.saved.key ?? this.saved.name) : (this.source?.name ?? this.ownName);
  }

  child(name: string): DraftNode | undefined {
    return this.children.find((child) => child.name === name);
  }

  remove(child: DraftNode | undefined): void {
    this.children = this.children.filter((other) => other !== child);
  }

  insert(child: DraftNode, after: DraftNode | undefined): void {
    const children = [...this.children];
    children.splice(children.indexOf(after!) + 1, 0, child);
    this.children = children;
    child.rank = after?.rank ?? (this.children.some((other) => other.rank >= 0) ? 0 : -1);
  }
}

/** A node of the file as it is. */
export function keep(node: Node): DraftNode {
  const draft = new DraftNode(node);
  draft.place = node;
  draft.rank = node.rank;
  return draft;
}

/** An id, a name or a tag that neither the file nor the value has at this place. */
export function added(name: string, text: string, like?: TextPart): DraftNode {
  const draft = new DraftNode(undefined, undefined, name);
  draft.text = text;
  draft.attributes = like?.open ?? "";
  return draft;
}

/**
 * The children in the order in which C++ would come to them. That of the declared ones is known;
 * the others are taken to be read where they stand.
 */
export function inReadingOrder({ children }: DraftNode): readonly DraftNode[] {
  let last = -1;
  if (children.every(({ rank }) => rank < 0 || last <= (last = rank))) return children;
  const ranked = children.filter((child) => child.rank >= 0).sort((a, b) => a.rank - b.rank);
  let next = 0;
  return children.map((c) => (c.rank < 0 ? c : ranked[next++]));
}

/** Visits a tree in reading order. `visit` may change the children of the node that it is given. */
export function walk(root: DraftNode, visit: (draft: DraftNode) => void): void {
  const waiting = [root];
  for (let draft; (draft = waiting.pop());) {
    visit(draft);
    if (draft.children.length === 0) continue;
    const children = inReadingOrder(draft);
    for (let at = children.length - 1; at >= 0; at--) waiting.push(children[at]);
  }
}

/** The error for an edit that would damage the file at `node`. */
export function refusal(
  code: "misuse" | "pointer" | "version",
  node: Node | undefined,
  reason: string,
): ArchiveError {
  const error = new ArchiveError(code, `cannot edit: ${reason}`);
  for (; node?.parent; node = node.parent) error.within(node.name || node.index);
  return error;
}
