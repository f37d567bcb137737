// Refuses an edit in which only a guess could say which value a part of the file belongs to.

import { core } from "./content.js";
import { refusal } from "./draft.js";
import { type IrregularNumbers, extrasOf, spellingOf } from "./extras.js";
import { isItem } from "./items.js";
import type { GuessedLinks } from "./link.js";
import type { Matcher } from "./match.js";
import { type ValueNode, groupBy } from "./node.js";

type Heirs = Map<ValueNode | undefined, ValueNode>;

/** The old items that may have been copied to another list of their type, and not just changed or removed. */
function strays(matcher: Matcher, heirs: Heirs): ValueNode[] {
  const { contents } = matcher;
  const isAnonymous = (node: ValueNode): boolean =>
    !!node.type && !!node.value && !node.isScalar && isItem(node) && !contents.idField(node);
  const olds = matcher.before.filter(
    (old) => isAnonymous(old) && !matcher.survives(old) && !matcher.isEqual(old, heirs.get(old)),
  );
  if (olds.length === 0) return [];
  const news = groupBy(
    matcher.after.filter(
      (item) => isAnonymous(item) && !matcher.existed(item) && !matcher.isEqual(item.before, item),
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

/** Throws if an item whose fate is a guess has anything to lose by a wrong one. */
export function checkItems(
  matcher: Matcher,
  guessedLinks: readonly GuessedLinks[],
  numbers: IrregularNumbers,
): void {
  const heirs: Heirs = new Map();
  for (const node of matcher.after)
    if (!node.isScalar || isItem(node)) heirs.set(node.before, node);
  const isKept = (old: ValueNode): boolean =>
    matcher.isEqual(old, heirs.get(old) ?? heirs.get(core(old)));
  // An object that lives on takes its own parts along.
  const extras = (old: ValueNode, skips = (node: ValueNode) => matcher.survives(node)): string => {
    const data = core(old);
    if (!data.parent?.pointee) return extrasOf(old, skips);
    return extrasOf(old, (node) => node === data || skips(node)) + extrasOf(data, skips);
  };
  const hasExtras = (old: ValueNode): boolean => extras(old) !== "" || numbers.isAmbiguous(old);
  const refuse = (old: ValueNode | undefined, reason: string): void => {
    if (old) throw refusal("misuse", old.place ?? old.source, reason);
  };

  // An item that turned out to be an unchanged copy from or in another list is no longer in doubt.
  const changed = matcher.doubts.flatMap(({ gone, come, moved }) => {
    const left = gone.filter((old) => !isKept(old));
    const isOpen = come.some((item) => !matcher.isEqual(item.before ?? core(item).before, item));
    return isOpen && left.length > 0 ? [...left, ...moved] : [];
  });
  refuse(
    changed.concat(strays(matcher, heirs)).find(hasExtras),
    "this item has undeclared parts or comments, and nothing tells which new item it became, if any; change the items in place, or make one change in each edit",
  );

  for (const { twins, hasMore } of matcher.twins) {
    // Pointers to one object have nothing to lose but their own comments.
    const shared = twins.every((old) => core(old) === core(twins[0])) && core(twins[0]);
    const skips = (node: ValueNode): boolean =>
      (node === shared && !!node.parent?.pointee) || matcher.survives(node);
    const texts = new Set(twins.map((old) => extras(old, skips) + spellingOf(core(old))));
    refuse(
      texts.size > 1 || (hasMore && extras(twins[0], skips) !== "") ? twins[0] : undefined,
      "equal items differ in undeclared parts, comments or spelling, and nothing tells which is which after the change; change the items in place, or declare what sets them apart",
    );
  }

  for (const { items, allowance } of guessedLinks) {
    const touched = items.filter((old) => !isKept(old));
    const isAllGone = items.every((old) => !heirs.has(old) && !heirs.has(core(old)));
    if (touched.length <= allowance || (isAllGone && items.length > 1)) continue;
    refuse(
      items.some((old) => extras(old, () => false) !== "" || numbers.isAmbiguous(old))
        ? touched[0]
        : undefined,
      "the type sorts, filters or converts this list as it loads, and nothing tells which item of the file this is; declare what sets the items apart",
    );
  }
}
