// Which items are known to have one type.

import { type Item, type Sample, tagOf } from "../sample/item.js";

/** Where in a sample a group's first item is, and its first with a version tag (Infinity if none). */
export interface Debut {
  readonly first: number;
  readonly tagged: number;
}

export class Group {
  readonly items: Item[] = [];
  readonly debuts = new Map<Sample, Debut>();
  /** The name under which a polymorphic pointer stores it. */
  className: string | undefined;
  /** A polymorphic pointer holds it as exactly its declared class. */
  isExact = false;
  isVersioned = false;

  add(item: Item): void {
    const { first = Infinity, tagged = Infinity } = this.debuts.get(item.sample) ?? {};
    const hasTag = tagOf(item) !== undefined;
    this.items.push(item);
    this.isVersioned ||= hasTag;
    this.debuts.set(item.sample, {
      first: Math.min(first, item.node.index),
      tagged: hasTag ? Math.min(tagged, item.node.index) : tagged,
    });
  }
}

export class Groups {
  /** Goes up whenever a group that had items gains more. */
  growth = 0;
  private readonly groups = new Map<Item, Group>();

  of(item: Item): Group {
    return this.groups.get(item) ?? this.join([item]);
  }

  /** Puts the items, and all that share a group with any of them, into one. */
  join(items: readonly Item[]): Group {
    const { groups } = this;
    const known = new Set(items.flatMap((item) => groups.get(item) ?? []));
    const [group = new Group(), ...others] = [...known].sort(
      (a, b) => b.items.length - a.items.length,
    );
    const size = group.items.length;
    for (const item of [items, ...others.map((other) => other.items)].flat()) {
      if (groups.get(item) === group) continue;
      groups.set(item, group);
      group.add(item);
    }
    for (const other of others) {
      group.className ??= other.className;
      group.isExact ||= other.isExact;
    }
    if (size > 0 && group.items.length > size) this.growth++;
    return group;
  }
}
