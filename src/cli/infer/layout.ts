// The members of a struct: its instances are read side by side, which lines up their fields.

import { groupBy } from "../../core/group-by.js";
import { type Item } from "../sample/item.js";
import { LoopFinder } from "./loops.js";
import { type Field, type Member, type Settings, newField } from "./model.js";
import { Reader } from "./reader.js";

/** The readers to advance next. Of `a, c` and `a, b, c`, `b` goes before `c`, which keeps both orders. */
function nextInOrder(active: Reader[]): Reader[] {
  const groups = [...groupBy(active, ({ key }) => key).values()];
  const isAwaited = ([{ key }]: Reader[]): boolean =>
    active.some((other) => other.key !== key && other.awaits(key));
  return groups.find((group) => !isAwaited(group)) ?? groups[0];
}

/** The members that these instances have, with their items but no shapes yet. */
export function membersOf(instances: readonly Item[], settings: Settings): Member[] {
  const members: Member[] = [];
  const fields = new Map<string, Field>();
  let active = instances.map((owner) => new Reader(owner, settings.isPlain));
  const loops = new LoopFinder(active, members, settings);

  function takeField(reader: Reader): void {
    const { key, taken } = reader;
    const item = reader.items[reader.at++];
    const occurrence = taken.get(key) ?? 0;
    const id = `${occurrence}${key === null ? "" : ` ${key}`}`;
    let field = fields.get(id);
    if (!field) {
      fields.set(id, (field = newField(item.name, key === null)));
      members.push(field);
    }
    taken.set(key, occurrence + 1);
    field.items.push(item);
    field.owners.push(reader.owner);
  }

  while ((active = active.filter(({ at, keys }) => at < keys.length)).length > 0) {
    const readers = nextInOrder(active);
    const loop = settings.isPlain ? undefined : loops.take(readers);
    if (loop) members.push(loop);
    else readers.forEach(takeField);
  }
  return members;
}
