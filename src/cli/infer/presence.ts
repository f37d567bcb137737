// Why only some instances have a field.

import type { Item } from "../sample/item.js";
import type { Field, Presence, Struct } from "./model.js";

const FLAG_NAME = /^(m_|_)?(has|is|use|with|nullopt|valid|exist)/i;

function byVersion({ versions }: Struct, have: Item[], lack: Item[]): Presence | undefined {
  const versionsOf = (items: Item[]): number[] => [
    ...new Set(items.map(({ sample }) => versions.get(sample) ?? NaN)),
  ];
  const [from, to] = [Math.min(...versionsOf(have)), Math.max(...versionsOf(have))];
  const others = versionsOf(lack);
  if (!others.every((version) => version < from || version > to)) return undefined;
  return {
    kind: "versions",
    from: others.some((version) => version < from) ? from : undefined,
    below: others.some((version) => version > to) ? to + 1 : undefined,
  };
}

/** A bool just before the field may say whether it follows. */
function byFlag(struct: Struct, field: Field, isForBinary: boolean): Presence | undefined {
  const before = struct.members[struct.members.indexOf(field) - 1];
  if (before?.kind !== "field") return undefined;
  const flag = before.presence?.kind === "flag" ? before.presence.flag : before;
  if (flag.presence || !flag.items.every(({ kind }) => kind === "boolean")) return undefined;
  if (!isForBinary && !FLAG_NAME.test(flag.name)) return undefined;
  const owners = new Set(field.owners);
  const agrees = flag.items.map(
    ({ text }, at) => (text === "true") === owners.has(flag.owners[at]),
  );
  return new Set(agrees).size === 1 ? { kind: "flag", flag, when: agrees[0] } : undefined;
}

export function explainAbsences(struct: Struct, isPlain: boolean, isForBinary: boolean): void {
  const instances = struct.group!.items;
  for (const field of struct.members) {
    if (field.kind === "loop" || field.owners.length === instances.length) continue;
    const owners = new Set(field.owners);
    const lack = instances.filter((instance) => !owners.has(instance));
    const cause = isPlain
      ? undefined
      : (byVersion(struct, field.owners, lack) ?? byFlag(struct, field, isForBinary));
    field.presence = cause ?? { kind: "sometimes" };
  }
}
