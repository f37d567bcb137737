// Applies the difference between the two saves to the tree of the file.

import { VERSION_TAG } from "../core/versions.js";
import type { Contents } from "./content.js";
import { Draft, keep } from "./draft.js";
import { type Node, POINTER, type Saved, groupBy, isBookkeeping, isPolymorphic } from "./node.js";
import type { Trace } from "./trace.js";

export interface MergeOptions {
  /** Writes the fields that the file lacks, even if they still have their defaults. */
  readonly writesDefaults: boolean;
  /** Treats everything as an upgraded instance is treated: the file must say just what is saved. */
  readonly isExact: boolean;
}

function hasPointers(node: Saved): boolean {
  return node.typeName === POINTER || node.children.some(hasPointers);
}

function isRising(numbers: readonly number[]): boolean {
  return numbers.every((number, at) => at === 0 || numbers[at - 1] < number);
}

/** Whether `node` can be written by changing `source`. */
function fits(node: Saved, source: Node): boolean {
  if (node.isScalar || source.isScalar) return node.isScalar === source.isScalar;
  if (source.open !== "[") return node.open !== "[";
  return node.open === "[" || node.children.every((child) => child.key === null);
}

export class Merger {
  constructor(
    private readonly trace: Trace,
    private readonly contents: Contents,
    private readonly options: MergeOptions,
  ) {}

  /** `slot` is the member of the file that has the node's place. */
  draft(node: Saved, slot?: Node): Draft {
    const { before } = node;
    const origin = before?.source ?? (node.isScalar ? slot : undefined);
    const source = origin && fits(node, origin) ? origin : undefined;
    const isExact = this.options.isExact || (before?.isUpgraded ?? false);
    const draft = new Draft(source, node);
    draft.slot = slot ?? (source?.parent && source);
    if (node.isScalar) {
      const isAsLoaded = node.method === source?.method && Object.is(node.scalar, source.scalar);
      const isAsBefore = !isExact && source === before?.source && node.text === before?.text;
      if (!source || !(isAsLoaded || isAsBefore)) draft.text = node.text;
    } else if (source) draft.children = this.members(node, before!, source, isExact);
    else
      for (const child of node.children)
        if (!child.isVersionTag) draft.children.push(this.draft(child));
    return draft;
  }

  private members(node: Saved, before: Saved, source: Node, isExact: boolean): Draft[] {
    const formerly = new Set(before.children.map((child) => child.slot));
    const isWhole = (): boolean =>
      before.children.length === source.children.length && !formerly.has(undefined);
    // The hook that loaded these items left some out, or added some.
    if (node.isList && !isExact && !isWhole() && this.isUnchanged(node))
      return source.children.map(keep);

    const followsValue = isExact || node.isList || node.typeName === POINTER || isPolymorphic(node);
    const slots = this.slots(node, before, source);
    const replaced = new Set(slots.values());
    const isTag = (member: Node): boolean =>
      member.name === VERSION_TAG &&
      !before.children.some((child) => child.slot === member && !child.isVersionTag);
    const stays = (member: Node): boolean =>
      isTag(member) || !member.isDeclared || (!followsValue && !formerly.has(member));

    const drafts: Draft[] = [];
    const lastUnnamed = node.children.findLast(
      (child) => child.key === null && (slots.has(child) || !this.isUnchanged(child)),
    );
    for (const child of node.children) {
      const slot = slots.get(child);
      const mayLack =
        !node.isList && (child.key !== null || child.index > (lastUnnamed?.index ?? -1));
      if (child.isVersionTag || (!slot && mayLack && this.staysAbsent(child, source, isExact)))
        continue;
      drafts.push(this.draft(child, slot));
    }
    if (!isRising(source.children.filter((m) => m.isDeclared).map((member) => member.rank)))
      for (const draft of drafts) draft.rank = draft.saved!.index;

    const placed = drafts.filter((draft) => slots.has(draft.saved!));
    const formerPlaces = new Map(before.children.map((child) => [child.slot, child.index]));
    const places = placed.map((draft) =>
      isExact ? draft.slot!.rank : formerPlaces.get(draft.slot),
    );
    const keepsOrder = isRising(places.filter((place) => place! >= 0) as number[]);
    const arranged = arrange(drafts, new Set(placed), keepsOrder);

    const members: Draft[] = [];
    let isFirst = true;
    for (const member of source.children) {
      const isKept = !replaced.has(member) && stays(member);
      if (isKept) members.push(Object.assign(keep(member), { rank: -1 }));
      if (isKept || (!isFirst && !replaced.has(member))) continue;
      if (isFirst) for (const draft of arranged.leading) members.push(draft);
      isFirst = false;
      for (const draft of arranged.runs.get(member) ?? []) members.push(draft);
    }
    return isFirst ? members.concat(arranged.leading) : members;
  }

  /** The member of `source` that each child takes the place of. */
  private slots(node: Saved, before: Saved, source: Node): Map<Saved, Node> {
    const slots = new Map<Saved, Node>();
    const free = new Set(source.children);
    const give = (child: Saved, member: Node | undefined): void => {
      if (member && free.delete(member)) slots.set(child, member);
    };
    const children = node.children.filter((child) => !child.isVersionTag);
    const olds = groupBy(before.children, (child) => child.key);
    for (const child of children) {
      // Comments on a field stay with the field, and those on an item with the item.
      const namesakes = node.isList || child.key === null ? undefined : olds.get(child.key);
      const old = namesakes?.length === 1 ? namesakes[0] : child.before;
      if (old?.parent === before) give(child, old.slot);
    }
    if (node.isList || slots.size === children.length) return slots;
    const byName = groupBy([...free].reverse(), (member) => member.name);
    for (const child of children)
      if (!slots.has(child) && child.key !== null) give(child, byName.get(child.name)?.pop());
    return slots;
  }

  private isUnchanged(node: Saved): boolean {
    const { before } = node;
    return !!before && this.contents.of(node) === this.contents.of(before) && !hasPointers(node);
  }

  private staysAbsent(node: Saved, parent: Node, isExact: boolean): boolean {
    if (
      this.options.writesDefaults ||
      isBookkeeping(node) ||
      node.parent!.typeName === POINTER ||
      !this.isUnchanged(node)
    )
      return false;
    if (node.before!.parent !== node.parent!.before || node.before!.source) return false;
    if (!isExact) return true;
    // An older version may have had another default.
    const absence = this.trace.absences.get(parent)?.get(node.key!);
    if (!absence || !Object.is(absence.value, node.value) || !node.isScalar) return false;
    return node.parent!.before!.isUpgraded ? absence.type === node.declaredType : true;
  }
}

/** New members follow the one that is saved before them. Each run goes to a member of the file. */
function arrange(
  drafts: readonly Draft[],
  placed: Set<Draft>,
  keepsOrder: boolean,
): { leading: Draft[]; runs: Map<Node, Draft[]> } {
  const slots = [...placed].map((draft) => draft.slot!);
  if (!keepsOrder) slots.sort((a, b) => a.index - b.index);
  const leading: Draft[] = [];
  const runs = new Map<Node, Draft[]>();
  let run = leading;
  for (const draft of drafts) {
    if (placed.has(draft)) runs.set(slots[runs.size], (run = []));
    run.push(draft);
  }
  return { leading, runs };
}
