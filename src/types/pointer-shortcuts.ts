// Tuned: the everyday cases of a shared pointer in our own binary archives, where its nodes and names
// leave no trace. Each function either does what `pointers.ts` would, or does nothing and says so.

import { isObject } from "../core/errors.js";
import { FIRST_SIGHT } from "../core/identity.js";
import type { InputArchive } from "../core/input-archive.js";
import { UINT32 } from "../core/number-kind.js";
import type { OutputArchive } from "../core/output-archive.js";
import type { UnknownType } from "../core/type.js";
import { EXACTLY_THE_BASE, type Registry } from "./polymorphic.js";

/** An input archive whose `codeKey` is `DIRECT`. */
export type DirectInput = InputArchive & { view: DataView; pos: number; end: number };

// The pointer's own node, and `ptr_wrapper`.
const NODES = 2;

/** Takes a registry, or else the type. */
export function saveQuickly(
  ar: OutputArchive,
  value: unknown,
  registry: Registry | undefined,
  type: UnknownType | undefined,
): boolean {
  const { identities } = ar;
  if (!identities || !isObject(value) || !ar.isReady || ar.depth + NODES > ar.maxDepth)
    return false;
  const entry = registry?.subclassOf(value);
  const nameId = entry && identities.polymorphic.get(entry.name);
  if (nameId) type = entry.type;
  if (!type?.create) return false;
  const key = type.class ?? type;
  const known = identities.pointer.get(value);
  if (known && identities.sharedAs[known] !== key) return false;

  const id = known ?? identities.pointer.size + 1;
  if (nameId) ar.writeInt(nameId, UINT32);
  ar.writeInt(known ?? id + FIRST_SIGHT, UINT32);
  if (known) return true;
  identities.pointer.set(value, id);
  identities.sharedAs[id] = key;
  ar.depth += NODES;
  type.save(ar, value);
  ar.depth -= NODES;
  return true;
}

/** Takes a registry, or else the type. */
export function loadQuickly(
  ar: DirectInput,
  registry: Registry | undefined,
  type: UnknownType | undefined,
): object | undefined {
  const { identities, view, pos } = ar;
  const end = pos + (registry ? 8 : 4);
  if (!identities || end > ar.end || !ar.isReady || ar.depth + NODES > ar.maxDepth)
    return undefined;
  if (registry) {
    const nameId = view.getInt32(pos, true);
    if (nameId > 0 && nameId < EXACTLY_THE_BASE)
      type = registry.typeNamed(identities.polymorphic[nameId]);
  }
  if (!type?.create) return undefined;
  const key = type.class ?? type;
  const { pointer, sharedAs } = identities;
  const id = view.getInt32(end - 4, true);

  if (id > 0) {
    const known = pointer[id];
    if (sharedAs[id] !== key || !isObject(known)) return undefined;
    ar.pos = end;
    return known;
  }
  if (id + FIRST_SIGHT !== pointer.length) return undefined;
  ar.pos = end;
  const target = type.create() as object;
  sharedAs[pointer.push(target) - 1] = key;
  ar.depth += NODES;
  type.load(ar, target);
  ar.depth -= NODES;
  return target;
}
