// Applies the difference between the two saves to the tree of the file.

import { VERSION_TAG } from "../core/versions.js";
import { arrange, isRising, slotsOf } from "./arrange.js";
import type { Contents } from "./content.js";
import { Draft, keep } from "./draft.js";
import { type Node, POINTER, type Saved, isBookkeeping, isPolymorphic } from "./node.js";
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

/** Whether `node` can be written by changing `source`. */
function fits(node: Saved, source: Node): boolean {
  if (node.isScalar || source.isScalar) return node.isScalar === source.isScalar;
  if (source.open !== "[") return node.open !== "[";
  return node.open === "[" || node.children.every((child) => child.key === null);
}

export class Merger {
  /** The containers that have no members yet. */
  private readonly waiting: Draft[] = [];

  constructor(
    private readonly trace: Trace,
    private readonly contents: Contents,
    private readonly options: MergeOptions,
  ) {}

  /** Version tags are left as the file has them, and pointers as the value has them. */
  merge(root: Saved): Draft {
    const result = this.draft(root);
    for (let draft; (draft = this.waiting.pop());) {
      const { saved, source } = draft;
      draft.children = source
        ? this.members(saved!, saved!.before!, source)
        : saved!.children.filter((child) => !child.isVersionTag).map((child) => this.draft(child));
    }
    return result;
  }

  private isExact(node: Saved): boolean {
    return this.options.isExact || (node.before?.isUpgraded ?? false);
  }

  /** `slot` is the member of the file that has the node's place. */
  private draft(node: Saved, slot?: Node): Draft {
    const { before } = node;
    const origin = before?.source ?? (node.isScalar ? slot : undefined);
    const source = origin && fits(node, origin) ? origin : undefined;
    const draft = new Draft(source, node);
    draft.slot = slot ?? (source?.parent && source);
    if (!node.isScalar) this.waiting.push(draft);
    else if (!source || !this.keepsSpelling(node, source)) draft.text = node.text;
    return draft;
  }

  private keepsSpelling(node: Saved, source: Node): boolean {
    if (node.method === source.method && Object.is(node.scalar, source.scalar)) return true;
    return !this.isExact(node) && source === node.before?.source && node.text === node.before.text;
  }

  private members(node: Saved, before: Saved, source: Node): Draft[] {
    const isExact = this.isExact(node);
    const olds = new Map(before.children.map((child) => [child.slot, child]));
    // The hook that loaded these items left some out, or added some.
    const isAltered = olds.has(undefined) || olds.size !== source.children.length;
    if (node.isList && isAltered && !isExact && this.isUnchanged(node))
      return source.children.map(keep);

    const slots = slotsOf(node, before, source);
    const drafts = this.written(node, source, slots).map((child) =>
      this.draft(child, slots.get(child)),
    );
    if (!isRising(source.children.map((member) => member.rank)))
      for (const draft of drafts) draft.rank = draft.saved!.index;
    const keepsOrder = isRising(
      [...slots.values()].map((slot) => (isExact ? slot.rank : (olds.get(slot)?.index ?? -1))),
    );

    // What is read and not saved, such as a default that is spelled out, stays as well.
    const keepsRead = !isExact && !node.isList && node.typeName !== POINTER && !isPolymorphic(node);
    const stays = (member: Node): boolean => {
      const old = olds.get(member);
      if (!member.isDeclared || old?.isVersionTag) return true;
      return !old && (keepsRead || member.isNamed(VERSION_TAG));
    };
    return arrange(source, drafts, slots, keepsOrder, stays);
  }

  /** The children but for the version tag, and for those that the file can go on lacking. */
  private written(node: Saved, source: Node, slots: Map<Saved, Node>): Saved[] {
    const isNeeded = (child: Saved): boolean =>
      node.isList || slots.has(child) || !this.staysAbsent(child, source);
    // An unnamed value is found by its place, so only the last ones can be left out.
    const last = node.children.findLast((child) => child.key === null && isNeeded(child));
    return node.children.filter(
      (child) =>
        !child.isVersionTag &&
        (child.key === null ? !!last && child.index <= last.index : isNeeded(child)),
    );
  }

  private isUnchanged(node: Saved): boolean {
    const { before } = node;
    return !!before && this.contents.of(node) === this.contents.of(before) && !hasPointers(node);
  }

  private staysAbsent(node: Saved, source: Node): boolean {
    const { before, parent } = node;
    if (this.options.writesDefaults || isBookkeeping(node) || parent!.typeName === POINTER)
      return false;
    if (!before || before.source || before.parent !== parent!.before || !this.isUnchanged(node))
      return false;
    if (!this.isExact(parent!)) return true;
    // A migration may have set it, and an older version may have had another default.
    const absence = this.trace.absences.get(source)?.get(node.key!);
    if (!absence || !node.isScalar || !Object.is(absence.value, node.value)) return false;
    return !before.isUpgraded || absence.type === node.declaredType;
  }
}
