// The second rule of an edit: what the file has beyond a value stays with that value. Where only a
// guess could say which value that is, and a wrong guess would lose something, the edit is refused.

import { groupBy } from "../core/group-by.js";
import { core } from "./content.js";
import { refusal } from "./draft.js";
import { extrasOf, spellingOf } from "./extras.js";
import { FieldDoubts } from "./fields.js";
import { isItem } from "./items.js";
import { type GuessedLinks, agree } from "./link.js";
import type { Matcher } from "./match.js";
import { type ValueNode } from "./node.js";
import type { IrregularNumbers } from "./numbers.js";

const UNTRACEABLE =
  "the type sorts, filters or converts this list as it loads, and nothing tells which item of the file this is; declare a field that sets the items apart and that it leaves alone";

function refuse(old: ValueNode, reason: string): never {
  throw refusal("misuse", old.place ?? old.source, reason);
}

export class Doubts {
  /** What each old node became. */
  private readonly heirs = new Map<ValueNode | undefined, ValueNode>();

  constructor(
    private readonly matcher: Matcher,
    private readonly numbers: IrregularNumbers,
  ) {
    for (const node of matcher.after)
      if (!node.isScalar || isItem(node)) this.heirs.set(node.before, node);
  }

  /** Items that went while others came, which may be changed copies of them. */
  checkCopies(): void {
    const { matcher } = this;
    // An item that turned out to be an unchanged copy from or in another list is no longer in doubt.
    const changed = matcher.doubts.flatMap(({ gone, come, moved }) => {
      const left = gone.filter((old) => !this.isKept(old));
      const isOpen = come.some((item) => !matcher.isEqual(item.before ?? core(item).before, item));
      return isOpen && left.length > 0 ? [...left, ...moved] : [];
    });
    const old = changed.concat(this.strays()).find((each) => this.hasExtras(each));
    if (old)
      refuse(
        old,
        "this item has undeclared parts or comments, and nothing tells which new item it became, if any; change the items in place, or make one change in each edit",
      );
  }

  checkFields(): void {
    new FieldDoubts(this.matcher, this.numbers, this.heirs).check();
  }

  /** The old objects of which nothing became. */
  dropped(): ValueNode[] {
    const { matcher } = this;
    return [...matcher.oldObjects.values()].filter(
      (old) => !matcher.survives(old) && !old.isScalar && !this.heirs.has(old),
    );
  }

  /** An object that an earlier result lacked comes back as itself, or not at all. */
  checkDropped(dropped: Iterable<ValueNode>): void {
    for (const old of dropped) {
      const heir = this.heirs.get(old);
      if (heir && heir.value !== old.value && this.hasExtras(old))
        refuse(old, "this object was removed, and another has taken its place");
    }
  }

  /** Items that load as equal, and of which some went, came or moved. */
  checkTwins(): void {
    for (const { twins, hasMore } of this.matcher.twins) {
      // Pointers to one object have nothing to lose but their own comments.
      const data = core(twins[0]);
      const isShared = !!data.parent?.pointee && twins.every((old) => core(old) === data);
      const skips = (node: ValueNode): boolean =>
        (isShared && node === data) || this.survives(node);
      const texts = new Set(twins.map((old) => extrasOfItem(old, skips) + spellingOf(core(old))));
      if (texts.size > 1 || (hasMore && extrasOfItem(twins[0], skips) !== ""))
        refuse(
          twins[0],
          "equal items differ in undeclared parts, comments or spelling, and nothing tells which is which after the change; change the items in place, or declare what sets them apart",
        );
    }
  }

  /**
   * Checks items that were matched with the file's by order alone, so that each may have come from
   * another item of the file. Refuses the edit if a wrong match could do harm unseen. Returns true
   * if it would show when the result is loaded again, which the caller must then check.
   */
  checkLinks({ items, isInOrder }: GuessedLinks): boolean {
    const touched = items.filter((old) => !this.isKept(old));
    const removed = touched.filter((old) => !this.heirOf(old));
    if (touched.length === 0 || (removed.length === items.length && items.length > 1)) return false;
    if (!items.some((old) => this.hasExtras(old, () => false))) return false;
    const unproven = touched.filter((old) => this.changesConverted(old));
    if (isInOrder && (unproven.length === 0 || unproven.length + removed.length === 1)) return true;
    refuse(touched[0], UNTRACEABLE);
  }

  /**
   * Lists of copies that read the same from both ends, and lose or move an item. The result would
   * load the same even if the wrong one went. `isReversed` finds out from the first item.
   */
  checkMirrored(isReversed: (first: ValueNode) => boolean): void {
    const { before, contents } = this.matcher;
    const extras = (old: ValueNode): string => extrasOfItem(old, () => false);
    for (const { isList, children: items } of before) {
      const [first] = items;
      if (!isList || items.length < 2 || !isItem(first) || core(first).isScalar) continue;
      if (first.value === first.source?.value && first.value !== undefined) continue;
      if (items.every((old) => this.heirOf(old)?.index === old.index)) continue;
      const mirror = (old: ValueNode): ValueNode => items.at(-1 - old.index)!;
      if (
        items.some((old) => this.heirOf(old)) &&
        items.every((old) => contents.of(old) === contents.of(mirror(old))) &&
        items.some((old) => extras(old) !== extras(mirror(old))) &&
        isReversed(first)
      )
        refuse(first, UNTRACEABLE);
    }
  }

  private changesConverted(old: ValueNode): boolean {
    const { contents } = this.matcher;
    const heir = this.heirOf(old);
    if (!heir || core(old).source?.isScalar) return !!heir;
    const after = contents.fields(heir);
    return [...contents.fields(old)].some(
      ([text, field]) => !after.has(text) && field.source && !agree(field, field.source),
    );
  }

  /**
   * Old items without an id that changed or went, while a new item that may be their copy appeared
   * in another list of the same type.
   */
  private strays(): ValueNode[] {
    const { matcher, heirs } = this;
    const { contents } = matcher;
    const isAnonymous = (node: ValueNode): boolean =>
      !!node.type && !!node.value && !node.isScalar && isItem(node) && !contents.idField(node);
    const olds = matcher.before.filter(
      (old) => isAnonymous(old) && !matcher.survives(old) && !matcher.isEqual(old, heirs.get(old)),
    );
    if (olds.length === 0) return [];
    const news = groupBy(
      matcher.after.filter(
        (item) =>
          isAnonymous(item) && !matcher.existed(item) && !matcher.isEqual(item.before, item),
      ),
      (item) => item.type,
    );
    const isInNewList = ({ parent }: ValueNode): boolean =>
      parent!.before ? parent!.value !== parent!.before.value : matcher.isFresh;
    return [...groupBy(olds, (old) => old.type)].flatMap(([type, group]) => {
      const items = news.get(type) ?? [];
      const hasNew = items.some((item) => !item.before && !core(item).before && isInNewList(item));
      const byContent = new Map(items.map((item) => [contents.of(core(item)), item]));
      return group.filter((old) => {
        const heir = heirs.get(old);
        if (!heir) return hasNew && !heirs.has(core(old));
        const equal = byContent.get(contents.of(core(old)));
        if (equal && equal.parent!.before !== old.parent) return true;
        // A changed copy is followed to another list only if there is no other candidate.
        return heir.parent!.before !== old.parent && group.length + items.length > 2;
      });
    });
  }

  private heirOf(old: ValueNode): ValueNode | undefined {
    return this.heirs.get(old) ?? this.heirs.get(core(old));
  }

  private isKept(old: ValueNode): boolean {
    return this.matcher.isEqual(old, this.heirOf(old));
  }

  /**
   * An object that is still in the value keeps its comments and undeclared parts, wherever it is
   * now.
   */
  private readonly survives = (old: ValueNode): boolean => this.matcher.survives(old);

  private hasExtras(old: ValueNode, skips = this.survives): boolean {
    return extrasOfItem(old, skips) !== "" || this.numbers.isAmbiguous(old);
  }
}

/**
 * As `extrasOf`. For a pointer it adds the extras of its object, which may be defined elsewhere.
 */
function extrasOfItem(old: ValueNode, skips: (node: ValueNode) => boolean): string {
  const data = core(old);
  if (!data.parent?.pointee) return extrasOf(old, skips);
  return extrasOf(old, (node) => node === data || skips(node)) + extrasOf(data, skips);
}
