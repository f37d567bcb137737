// What stands in a field is paired with what stood there before. These checks refuse the edit where
// the contents speak against that, and the file has something that would go to the wrong value.

import { groupBy } from "../core/group-by.js";
import {
  core,
  hasKeyBeyond,
  hasOtherTag,
  hasUnknownKeys,
  isSameKind,
  isTelling,
  isText,
} from "./content.js";
import { refusal } from "./draft.js";
import { isEnvelope, keyOf } from "./dynamic.js";
import { extrasWithin } from "./extras.js";
import { isIdName } from "./id-name.js";
import { isItem } from "./items.js";
import type { Matcher } from "./match.js";
import { LOCKED, POINTER, type ValueNode } from "./node.js";
import { type IrregularNumbers, digitsOf, rivalry } from "./numbers.js";

function isMap(node: ValueNode | undefined): boolean {
  return node?.typeName === "std::map";
}

/** The outermost node of a value, with any pointer, optional, envelope or entry of a map. */
function outermost(node: ValueNode): ValueNode {
  const { parent, value } = node;
  if (!parent?.parent) return node;
  const isWrapper =
    isEnvelope(parent) ||
    [POINTER, LOCKED].some((name) => name === parent.typeName || name === node.typeName) ||
    (value !== undefined && parent.value === value) ||
    isMap(parent.parent);
  return isWrapper ? outermost(parent) : node;
}

function holderOf(node: ValueNode): ValueNode {
  return outermost(node).parent!;
}

function isInList(node: ValueNode): boolean {
  return isItem(outermost(node)) && !isMap(holderOf(node));
}

/** Lists and shared objects are followed by rules of their own, and the whole value cannot move. */
function isMovable(node: ValueNode): boolean {
  const { parent } = node;
  if (!parent || node.isList || node.isScalar || parent.pointee === node) return false;
  const holder = holderOf(node);
  return !!holder.parent || !!holder.type;
}

export class FieldDoubts {
  constructor(
    private readonly matcher: Matcher,
    private readonly numbers: IrregularNumbers,
    /** What each old node became. */
    private readonly heirs: ReadonlyMap<ValueNode | undefined, ValueNode>,
  ) {}

  check(): void {
    const { matcher } = this;
    this.checkNumbers();
    const copies = [...matcher.newObjects.values()].filter(
      (node) => !(node.isUntouched && matcher.isFresh) && !matcher.existed(node) && isMovable(node),
    );
    if (copies.length === 0) return;
    for (const node of copies)
      if (node.before && hasUnknownKeys(node.before) && this.mayBeAnother(node.before, node))
        refuse(node.before, "whether the new one is the same, or another kind or id");
    this.checkMoves(copies.filter((node) => holderOf(node).before));
  }

  /** New objects that resemble an old one from another place, which no longer holds it. */
  private checkMoves(copies: readonly ValueNode[]): void {
    const { matcher, heirs } = this;
    const { contents } = matcher;
    const displaced = [...matcher.oldObjects.values()].filter(
      (old) =>
        !matcher.survives(old) &&
        !matcher.isEqual(old, heirs.get(old)) &&
        isMovable(old) &&
        heirs.has(holderOf(old)),
    );
    if (displaced.every(isInList) && copies.every(isInList)) return;
    const byContent = groupBy(displaced, (old) => contents.of(old));
    const owners = contents.owners(displaced);
    const stakes = new Map<ValueNode | undefined, string>([[undefined, ""]]);
    const stake = (old: ValueNode | undefined): string =>
      stakes.get(old) ?? stakes.set(old, this.stakeOf(old!)).get(old)!;
    // Of equal objects, two with different stakes stand for all.
    for (const [content, group] of byContent)
      byContent.set(
        content,
        [...groupBy(group, stake).values()].slice(0, 2).map(([old]) => old),
      );

    for (const node of copies) {
      const old = node.before;
      const telling = [...contents.fields(node)].filter(([, field]) => isTelling(field));
      // Where every object is a copy, equal numbers and flags say nothing.
      if (matcher.isFresh && telling.length === 0) continue;
      let rivals = byContent.get(contents.of(node)) ?? [];
      if (matcher.isEqual(old, node)) {
        const holder = holderOf(node);
        const isAssigned = !matcher.isFresh && holder.value === holder.before!.value;
        rivals = rivals.filter((rival) => isAssigned && !heirs.has(rival));
      } else if (rivals.length === 0 && !(old && contents.isCopy(old, node))) {
        const likes = new Set(telling.flatMap(([text]) => owners.get(text) ?? []));
        rivals = [...likes].filter((rival) => contents.isCopy(rival, node));
      }
      const rival = rivals.find(
        (each) =>
          !(isInList(each) && isInList(node)) &&
          isSameKind(each, node) &&
          stake(each) !== stake(old),
      );
      if (rival) refuse(stake(rival) ? rival : old!, "which new object it became, if any");
    }
  }

  private stakeOf(old: ValueNode): string {
    const digits = (node: ValueNode): string =>
      node.source && this.numbers.like(node).length > 1
        ? digitsOf(node.source)
        : node.children.map(digits).join("");
    const extras = extrasWithin(old, (each) => this.matcher.survives(each));
    return this.numbers.isEmpty ? extras : extras + digits(old);
  }

  /** Whether an id of several parts has changed, or what may be the tag of a union in a schema. */
  private mayBeAnother(old: ValueNode, node: ValueNode): boolean {
    const { contents, isFresh } = this.matcher;
    const [before, after] = [contents.fields(old), contents.fields(node)];
    const keys = new Set([...after.values()].map(keyOf));
    const changed = [...before].flatMap(([text, field]) =>
      !after.has(text) && keys.has(keyOf(field)) ? [field] : [],
    );
    if (changed.some((field) => isIdName(`${keyOf(field)}`) && core(field).children.length > 0))
      return true;
    if (!old.isDynamic || !changed.some(isText)) return false;
    const hasGained = hasKeyBeyond(node, old);
    return hasOtherTag(old, node) ? hasGained || !isFresh : hasGained && hasKeyBeyond(old, node);
  }

  /** A long number that is gone may have been assigned to a field whose number loads as the same. */
  private checkNumbers(): void {
    const { matcher, numbers } = this;
    if (numbers.isEmpty) return;
    const hasRival = (node: ValueNode): boolean => node.isScalar && numbers.isAmbiguous(node);
    const news = matcher.after.filter(hasRival);
    const stayed = news.filter((node) => numbers.hasStayed(node));
    const kept = new Set(stayed.map((node) => node.before));
    const moved = new Set(news.filter((node) => !numbers.hasStayed(node)).map((n) => n.scalar));
    const gone = matcher.before.filter(
      (old) => hasRival(old) && old.source && !kept.has(old) && !moved.has(old.scalar),
    );
    const [byValue, byHolder] = [groupBy(gone, (old) => old.scalar), groupBy(gone, holderOf)];
    for (const node of stayed) {
      const { source } = node.before!;
      const holder = holderOf(node);
      if (!source || holder.isList) continue;
      const isChangedCopy =
        !matcher.isFresh && !matcher.existed(holder) && !matcher.isEqual(holder.before, holder);
      const near = isChangedCopy ? byValue.get(node.scalar) : byHolder.get(holder.before!);
      const rival = near?.find(
        (old) => old.scalar === node.scalar && digitsOf(old.source!) !== digitsOf(source),
      );
      if (rival) throw rivalry(source, rival.source!);
    }
  }
}

function refuse(old: ValueNode, question: string): never {
  const reason = `this object has undeclared parts, comments or long numbers, and nothing tells ${question}; change or move the object itself and not a copy, or make one change in each edit`;
  throw refusal("misuse", old.place ?? old.source, reason);
}
