// Applies the difference between the two saves to the tree of the file.

import { VERSION_TAG } from "../core/versions.js";
import { arrange, isRising, placesOf } from "./arrange.js";
import { type Contents, core } from "./content.js";
import { DraftNode } from "./draft.js";
import { isEnvelope } from "./dynamic.js";
import { textOf } from "./extras.js";
import { agree } from "./link.js";
import { type Node, POINTER, type ValueNode, isBookkeeping, isPolymorphic } from "./node.js";
import { type IrregularNumbers, digitsOf, rivalry } from "./numbers.js";
import { checkRepeats } from "./repeats.js";
import type { Trace } from "./trace.js";

/**
 * How much of the file is replaced by what the value saves as: the changed values, the objects that
 * hold them, or everything. A hook that reads `minutes` and saves `seconds` needs more than
 * "values", or the stale `minutes` would stay.
 */
export type Reach = "values" | "objects" | "all";

export interface DraftOptions {
  /** Writes the fields that the file lacks, even if they still have their defaults. */
  readonly writesDefaults: boolean;
  readonly reach: Reach;
  readonly isJson: boolean;
}

function hasPointers(node: ValueNode): boolean {
  return node.typeName === POINTER || node.children.some(hasPointers);
}

/** Whether `node` can be written by changing `source`. */
function fits(node: ValueNode, source: Node): boolean {
  if (node.isScalar || source.isScalar) return node.isScalar === source.isScalar;
  if (source.open !== "[") return node.open !== "[";
  if (node.open === "[") return true;
  // Unnamed values load from an array too, but a list that became an object must show it.
  return node.before?.open !== "[" && node.children.every((child) => child.key === null);
}

/** Whether the file lacks a field somewhere in an old node, which therefore took its default. */
export function lacksField(old: ValueNode): boolean {
  if (!old.source || !fits(old, old.source)) return false;
  return old.children.some((child) =>
    child.source ? lacksField(child) : !isEnvelope(old) && !isBookkeeping(child),
  );
}

export class Drafter {
  /** The containers that have no members yet. */
  private readonly waiting: DraftNode[] = [];

  constructor(
    private readonly trace: Trace,
    private readonly contents: Contents,
    private readonly numbers: IrregularNumbers,
    private readonly options: DraftOptions,
  ) {}

  /** Version tags are left as the file has them, and pointers as the value has them. */
  merge(root: ValueNode): DraftNode {
    const result = this.draft(root);
    for (let draft; (draft = this.waiting.pop());) {
      const { saved, source } = draft;
      draft.children = source
        ? this.members(saved!, saved!.before!, source)
        : saved!.children.filter((child) => !child.isVersionTag).map((child) => this.draft(child));
    }
    return result;
  }

  /** Whether the file must say just what the node saves as. An upgraded instance must. */
  private isExact(node: ValueNode): boolean {
    const { reach } = this.options;
    const isUpgraded = node.before?.isUpgraded ?? false;
    // A dynamic value has no version or hook of its own, and a schema's unknown keys must stay.
    if (node.isDynamic) return isUpgraded && reach === "all";
    return (
      isUpgraded ||
      reach === "all" ||
      (reach === "objects" && !this.isUnchanged(node.isScalar ? (node.parent ?? node) : node))
    );
  }

  /** `place` is the member of the file that the node replaces. */
  private draft(node: ValueNode, place?: Node): DraftNode {
    const { before } = node;
    const origin = before?.source ?? (node.isScalar ? place : undefined);
    if (origin && this.keepsBytes(node, origin)) {
      const draft = new DraftNode(origin, node);
      draft.place = place ?? (origin.parent && origin);
      return draft;
    }
    const number = this.storedDigits(node);
    const source = origin && (number ? origin.isScalar : fits(node, origin)) ? origin : undefined;
    const draft = new DraftNode(source, node);
    draft.place = place ?? (source?.parent && source);
    if (node.isScalar || number) draft.text = number ?? node.text;
    else this.waiting.push(draft);
    return draft;
  }

  /** The first rule of an edit: a value that has not changed keeps its bytes, however it would be saved. */
  private keepsBytes(node: ValueNode, source: Node): boolean {
    if (node.isScalar && node.method === source.method && Object.is(node.scalar, source.scalar))
      return true;
    if (source !== node.before?.source || this.isExact(node)) return false;
    if (node.isScalar) return node.text === node.before.text;
    return node.isUntouched && !(this.writesDefaults(node) && lacksField(node.before));
  }

  /** A schema's default may differ on each load, and then only writing it keeps the value. */
  private writesDefaults(node: ValueNode): boolean {
    return this.options.writesDefaults || (node.isDynamic && this.options.reach === "all");
  }

  /** For a number that has moved, the digits that it was loaded from, if a save would alter them. */
  private storedDigits(node: ValueNode): string | undefined {
    const [number, rival] = this.numbers.like(node);
    if (!rival) return number && digitsOf(number);
    throw rivalry(number, rival);
  }

  private members(node: ValueNode, before: ValueNode, source: Node): DraftNode[] {
    const isExact = this.isExact(node);
    const olds = new Map(before.children.map((child) => [child.place, child]));
    const places = placesOf(node, before, source);
    const drafts = this.written(node, source, places).map((child) =>
      this.draft(child, places.get(child)),
    );
    if (!isRising(source.children.map((member) => member.rank)))
      for (const draft of drafts) draft.rank = draft.saved!.index;
    const keepsOrder = isRising(
      [...places.values()].map((place) => (isExact ? place.rank : (olds.get(place)?.index ?? -1))),
    );

    // What is read and not saved stays as well: a schema's unknown keys, and the items that it filters out.
    const isWrapper = node.typeName === POINTER || isPolymorphic(node) || isEnvelope(node);
    const keepsRead = node.isList ? !(isExact && before.isUpgraded) : !isExact && !isWrapper;
    const outdated =
      this.options.reach === "values" ? undefined : this.outdated(node, before, source);
    const stays = (member: Node): boolean => {
      const old = olds.get(member);
      if (!member.isDeclared || old?.isVersionTag) return true;
      if (old || outdated?.has(member)) return false;
      return keepsRead || member.isNamed(VERSION_TAG);
    };
    const members = arrange(source, drafts, places, keepsOrder, stays);
    if (!node.isList) checkRepeats(source, members, this.contents, this.options.isJson);
    return members;
  }

  /**
   * The members that are not saved and yet could undo the change: duplicates that the load dropped from
   * a list, and the key that a schema read a changed field from under another name.
   */
  private outdated(node: ValueNode, before: ValueNode, source: Node): Set<Node> {
    if (node.isList) {
      const loaded = new Set(before.children.map((old) => old.place && textOf(old.place)));
      return new Set(source.children.filter((member) => loaded.has(textOf(member))));
    }
    const kept = new Set(node.children.map((child) => this.isUnchanged(child) && child.before));
    const renamed = before.children.filter((old) => old.isDynamic && !old.place && !kept.has(old));
    const holds = (member: Node, old: ValueNode): boolean =>
      agree(core(old), isEnvelope(old) ? (member.children.at(-1) ?? member) : member);
    return new Set(source.children.filter((member) => renamed.some((old) => holds(member, old))));
  }

  /** The children but for the version tag, and for those that the file can go on lacking. */
  private written(node: ValueNode, source: Node, places: Map<ValueNode, Node>): ValueNode[] {
    const isNeeded = (child: ValueNode): boolean =>
      node.isList || isEnvelope(node) || places.has(child) || !this.staysAbsent(child, source);
    // An unnamed value is found by its place, so only the last ones can be left out.
    const last = node.children.findLast((child) => child.key === null && isNeeded(child));
    return node.children.filter(
      (child) =>
        !child.isVersionTag &&
        (child.key === null ? !!last && child.index <= last.index : isNeeded(child)),
    );
  }

  private isUnchanged(node: ValueNode): boolean {
    const { before } = node;
    if (node.isUntouched) return true;
    return !!before && this.contents.of(node) === this.contents.of(before) && !hasPointers(node);
  }

  private staysAbsent(node: ValueNode, source: Node): boolean {
    const { before, parent } = node;
    if (this.writesDefaults(parent!) || isBookkeeping(node) || parent!.typeName === POINTER)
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
