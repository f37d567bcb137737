// Finds, for each node of the changed value, the node that it was before.

import { isObject } from "../core/errors.js";
import { groupBy } from "../core/group-by.js";
import { Contents, core, isSameKind, isSameMember, isTelling } from "./content.js";
import { keyOf } from "./dynamic.js";
import { isItem, pairItems } from "./items.js";
import { POINTER, type ValueNode, isBookkeeping, isPolymorphic, nodesByObject } from "./node.js";
import { Pairing } from "./pairing.js";

function markUntouched(node: ValueNode, old: ValueNode): void {
  node.before = old;
  node.isUntouched = true;
  node.children.forEach((child, at) => markUntouched(child, old.children[at]));
}

export class Matcher {
  readonly contents = new Contents();
  /** For each list in doubt: the items that went, those that came, and unchanged ones that moved. */
  readonly doubts: { gone: ValueNode[]; come: ValueNode[]; moved: ValueNode[] }[] = [];
  /** Old items that are equal, and were paired by order alone. `hasMore`: another has joined them. */
  readonly twins: { twins: ValueNode[]; hasMore: boolean }[] = [];
  readonly oldObjects: ReadonlyMap<unknown, ValueNode>;
  readonly newObjects: ReadonlyMap<unknown, ValueNode>;
  /** The old objects of shared pointers that have a partner. */
  private readonly takenPointees = new Set<ValueNode>();
  /** Nodes that got a partner after the walk had passed them, so their children have none yet. */
  private readonly late: ValueNode[] = [];
  /** Which object has each field, before and after the change. */
  private owners: Map<string, ValueNode | undefined>[] | undefined = undefined;

  constructor(
    readonly before: readonly ValueNode[],
    readonly after: readonly ValueNode[],
    /** The whole value is a copy, so an object that is new may well stand for an old one. */
    readonly isFresh: boolean,
    /**
     * The value was changed once. After several changes, what looks like one changed item may be
     * one that was removed and another that was added.
     */
    readonly isOneStep: boolean,
  ) {
    // A store finishes one edit many times, and each matcher numbers the contents anew.
    for (const node of before) node.content = 0;
    this.oldObjects = nodesByObject(before);
    this.newObjects = nodesByObject(after);
  }

  /** Sets `before` on the nodes that have one. */
  run(): void {
    this.matchEqualPointees();
    this.after[0].before = this.before[0];
    for (const node of this.after) {
      if (node.isUntouched) continue;
      if (node.before?.value !== node.value && node.parent && this.holdsOldObject(node))
        node.before = this.oldObjects.get(node.value);
      if (node.before && !node.isScalar) this.matchChildren(node, node.before);
    }
    this.matchLate();
    this.matchMovedCopies();
    this.matchLate();
  }

  /** Whether the object of an old node is still somewhere in the value. */
  survives(old: ValueNode): boolean {
    return this.newObjects.has(old.value);
  }

  /** Whether the object of a new node was somewhere in the value before. */
  existed(node: ValueNode): boolean {
    return this.oldObjects.has(node.value);
  }

  isEqual(old: ValueNode | undefined, node: ValueNode | undefined): boolean {
    if (!old || !node) return false;
    if (node.isUntouched && node.before === old) return true;
    return this.contents.of(core(old)) === this.contents.of(core(node));
  }

  /**
   * Whether `old` and `item` are different objects: they share no telling field (see `isTelling`),
   * and one of them shares such a field with a third object.
   */
  hasOtherPartner(old: ValueNode, item: ValueNode): boolean {
    const { contents } = this;
    const [before, after] = [old, item].map((node) =>
      [...contents.fields(node)].filter(([, field]) => isTelling(field)).map(([text]) => text),
    );
    if (new Set([...before, ...after]).size < before.length + after.length) return false;
    const [olds, news] = (this.owners ??= [this.oldObjects, this.newObjects].map((objects) =>
      contents.owners([...objects.values()].filter((node) => !node.isList)),
    ));
    const hasMoved = (text: string): boolean => !!olds.get(text) && !!news.get(text);
    return before.some(hasMoved) || after.some(hasMoved);
  }

  /** Pairs the objects of two shared pointers, unless either has a partner. */
  replace(old: ValueNode, node: ValueNode): void {
    if (node.parent?.pointee === node && !node.before && !this.takenPointees.has(old))
      this.takenPointees.add((node.before = old));
  }

  private holdsOldObject(node: ValueNode): boolean {
    const old = this.oldObjects.get(node.value);
    return old?.typeName === node.typeName && !node.children.some((c) => c.value === node.value);
  }

  /** Pairs the shared objects of a copied graph by content, since other pointers may now define them. */
  private matchEqualPointees(): void {
    const byContent = (nodes: readonly ValueNode[], isKnown: (node: ValueNode) => boolean) =>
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
    const byType = (
      objects: ReadonlyMap<unknown, ValueNode>,
      isLeft: (node: ValueNode) => boolean,
    ) =>
      groupBy(
        [...objects.values()].filter((node) => !node.isList && isLeft(node)),
        (node) => node.type,
      );
    const news = byType(this.newObjects, (node) => !node.before);
    if (news.size === 0) return;
    const matched = new Set(this.after.map((node) => node.before));
    for (const [type, olds] of byType(this.oldObjects, (node) => !matched.has(node))) {
      const pairing = new Pairing(this, olds, news.get(type) ?? []);
      pairing.byOrder((node) => (isItem(node) ? this.contents.of(node) : undefined));
      pairing.byLikeness(true);
    }
    for (const node of [...news.values()].flat()) if (node.before) this.late.push(node);
  }

  private matchLate(): void {
    for (let node; (node = this.late.pop());) {
      const unmatched = node.children.filter((child) => !child.before);
      this.matchChildren(node, node.before!);
      for (const child of unmatched) if (child.before) this.late.push(child);
    }
  }

  /**
   * Whether a node holds what `old` did, and no object in it has moved. Pointers, version tags and
   * deferred values depend on other parts of the file, so nothing with one counts.
   */
  private isUntouched(node: ValueNode, old: ValueNode): boolean {
    const { children, value } = node;
    if (node.text !== old.text || node.open !== old.open || children.length !== old.children.length)
      return false;
    if (node.versionKey || node.owner || node.typeName === POINTER || isPolymorphic(node))
      return false;
    if (value !== old.value && (this.existed(node) || this.survives(old) || !isSameKind(old, node)))
      return false;
    return children.every(
      (child, at) =>
        child.key === old.children[at].key && this.isUntouched(child, old.children[at]),
    );
  }

  private matchChildren(node: ValueNode, old: ValueNode): void {
    if (node.isUntouched) return;
    if (this.isUntouched(node, old)) return markUntouched(node, old);
    const { pointee } = node;
    if (pointee && !pointee.before && old.pointee) {
      this.matchPointee(pointee, old.pointee);
      if (pointee.before && pointee.parent !== node) this.late.push(pointee);
    }
    const nameOf = (child: ValueNode): unknown => (node.isList ? null : keyOf(child));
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

  private matchField(node: ValueNode, old: ValueNode): void {
    if (node.before) return;
    if (!isBookkeeping(node) && node.value !== old.value) {
      const isWholeValue = !node.parent!.parent && !node.parent!.type;
      if (!isSameKind(old, node) || (!isWholeValue && this.contents.haveOtherIds(old, node)))
        return;
      // The old object has moved, and takes its undeclared parts along.
      const hasMoved = core(old) === old && isObject(old.value) && this.survives(old);
      if (hasMoved && !old.isList && !this.contents.isCopy(old, node)) return;
    }
    node.before = old;
  }

  private matchPointee(node: ValueNode, old: ValueNode): void {
    if (this.existed(node) || this.survives(old) || this.takenPointees.has(old)) return;
    const { contents } = this;
    const isOld =
      node.isScalar || (this.isFresh ? !contents.isAnother(old, node) : contents.isCopy(old, node));
    if (isOld && isSameKind(old, node) && !this.hasOtherPartner(old, node))
      this.takenPointees.add((node.before = old));
  }
}
