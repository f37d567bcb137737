// Finds, for each node of the changed value, the node that it was before.

import { isObject } from "../core/errors.js";
import { Contents, core, isSameKind, isSameMember, isTelling } from "./content.js";
import type { Items } from "./doubts.js";
import { keyOf } from "./dynamic.js";
import { pairCopies, pairItems } from "./items.js";
import { type Saved, groupBy, isBookkeeping, nodesByObject } from "./node.js";

export class Matcher {
  readonly contents = new Contents();
  /** The value is a copy, so an object that is new may well stand for an old one. */
  readonly isFresh: boolean;
  /** The containers whose items have no names or keys to go by. */
  readonly lists: Items[] = [];
  private readonly oldObjects: Map<unknown, Saved>;
  private readonly newObjects: Map<unknown, Saved>;
  /** The old data of shared pointers that has been given to new data. */
  private readonly takenPointees = new Set<Saved>();
  /** Nodes that were matched after their turn, and whose children are still to do. */
  private readonly late: Saved[] = [];
  /** The fields of all objects, before and after. */
  private holders: Map<string, Saved | undefined>[] | undefined = undefined;

  constructor(
    readonly before: readonly Saved[],
    private readonly after: readonly Saved[],
    isFresh: boolean,
  ) {
    this.isFresh = isFresh;
    this.oldObjects = nodesByObject(before);
    this.newObjects = nodesByObject(after);
  }

  /** Sets `before` on the nodes that have one. */
  run(): void {
    this.matchEqualPointees();
    this.after[0].before = this.before[0];
    for (const node of this.after) {
      if (node.before?.value !== node.value && node.parent && this.holdsOldObject(node))
        node.before = this.oldObjects.get(node.value);
      if (node.before && node.children.length > 0) this.matchChildren(node, node.before);
    }
    this.matchLate();
    this.matchMovedCopies();
    this.matchLate();
  }

  /** Whether the object of an old node is still somewhere in the value. */
  survives(old: Saved): boolean {
    return this.newObjects.has(old.value);
  }

  /** Whether the object of a new node was somewhere in the value before. */
  existed(node: Saved): boolean {
    return this.oldObjects.has(node.value);
  }

  /** Whether two objects share no name or id, and one of them shares one with a third. */
  hasOtherPartner(old: Saved, item: Saved): boolean {
    const { contents } = this;
    const [before, after] = [old, item].map((node) =>
      [...contents.fields(node)].filter(([, field]) => isTelling(field)).map(([text]) => text),
    );
    if (new Set([...before, ...after]).size < before.length + after.length) return false;
    const [olds, news] = (this.holders ??= [this.oldObjects, this.newObjects].map((objects) =>
      contents.holders([...objects.values()].filter((node) => !node.isList)),
    ));
    const hasMoved = (text: string): boolean => !!olds.get(text) && !!news.get(text);
    return before.some(hasMoved) || after.some(hasMoved);
  }

  /** Gives the old data of a shared pointer to new data, unless either has a partner. */
  replace(old: Saved, node: Saved): void {
    if (node.parent?.pointee === node && !node.before && !this.takenPointees.has(old))
      this.takenPointees.add((node.before = old));
  }

  private holdsOldObject(node: Saved): boolean {
    const old = this.oldObjects.get(node.value);
    return old?.typeName === node.typeName && !node.children.some((c) => c.value === node.value);
  }

  /** A copy of a graph may define its objects at other pointers than the original did. */
  private matchEqualPointees(): void {
    const byContent = (nodes: readonly Saved[], isKnown: (node: Saved) => boolean) =>
      groupBy(
        nodes.filter((node) => node.parent?.pointee === node && !isKnown(node)),
        (node) => this.contents.of(node),
      );
    const olds = byContent(this.before, (node) => this.survives(node));
    for (const [content, group] of byContent(this.after, (node) => this.existed(node))) {
      const old = olds.get(content);
      if (!this.isFresh || group.length > 1 || old?.length !== 1) continue;
      if (isSameKind(old[0], group[0])) this.takenPointees.add((group[0].before = old[0]));
    }
  }

  /** A copy of an object may have gone to another container, as a card goes to another column. */
  private matchMovedCopies(): void {
    const byType = (objects: Map<unknown, Saved>, isLeft: (node: Saved) => boolean) =>
      groupBy(
        [...objects.values()].filter((node) => !node.isList && isLeft(node)),
        (node) => node.type,
      );
    const news = byType(this.newObjects, (node) => !node.before);
    if (news.size === 0) return;
    const matched = new Set(this.after.map((node) => node.before));
    for (const [type, olds] of byType(this.oldObjects, (node) => !matched.has(node)))
      pairCopies(this, olds, news.get(type) ?? []);
    for (const node of [...news.values()].flat()) if (node.before) this.late.push(node);
  }

  private matchLate(): void {
    for (let node; (node = this.late.pop());) {
      const unmatched = node.children.filter((child) => !child.before);
      this.matchChildren(node, node.before!);
      for (const child of unmatched) if (child.before) this.late.push(child);
    }
  }

  private matchChildren(node: Saved, old: Saved): void {
    const { pointee } = node;
    if (pointee && !pointee.before && old.pointee) {
      this.matchPointee(pointee, old.pointee);
      if (pointee.before && pointee.parent !== node) this.late.push(pointee);
    }
    const nameOf = (child: Saved): unknown => (node.isList ? null : keyOf(child));
    const olds = groupBy(old.children, nameOf);
    for (const [key, children] of groupBy(node.children, nameOf)) {
      const candidates = olds.get(key);
      if (
        !candidates ||
        children[0] === node.pointee ||
        (key === "data" && !isSameMember(node, old))
      )
        continue;
      if (!node.isList && children.length === 1 && candidates.length === 1)
        this.matchField(children[0], candidates[0]);
      else pairItems(this, candidates, children);
    }
  }

  private matchField(node: Saved, old: Saved): void {
    if (node.before) return;
    if (!isBookkeeping(node) && node.value !== old.value) {
      if (!isSameKind(old, node)) return;
      // The old object has moved, and takes its undeclared parts along.
      const hasMoved = core(old) === old && isObject(old.value) && this.survives(old);
      if (hasMoved && !old.isList && !this.contents.isCopy(old, node)) return;
    }
    node.before = old;
  }

  private matchPointee(node: Saved, old: Saved): void {
    if (this.existed(node) || this.survives(old) || this.takenPointees.has(old)) return;
    const { contents } = this;
    const isOld =
      node.isScalar || (this.isFresh ? !contents.isAnother(old, node) : contents.isCopy(old, node));
    if (isOld && isSameKind(old, node) && !this.hasOtherPartner(old, node))
      this.takenPointees.add((node.before = old));
  }
}
