// The parts of a text that refer to other parts by number, as seen by code that has no type for it.

import { FIRST_SIGHT, PUT_OFF_MARK } from "../../../core/identity.js";
import type { ParsedNode } from "../../../core/parsed.js";

/** The keys of cereal's pointers. */
export const POINTER_KEYS = {
  wrapper: "ptr_wrapper",
  locked: "locked_ptr",
  classId: "polymorphic_id",
  className: "polymorphic_name",
  putOff: "put_off",
} as const;

/** Whether `t.dynamic` numbers a shared object, or refers to one, under this key. */
export function isDynamicLink(name: string): boolean {
  return name === "~id" || name === "~ref";
}

export function holdsLink(root: ParsedNode): boolean {
  const nodes = [root];
  for (const node of nodes) {
    const name = node.name();
    if (name === POINTER_KEYS.wrapper || name === POINTER_KEYS.classId || isDynamicLink(name))
      return true;
    if (node.kind === "object" || node.kind === "array")
      for (const child of node.children()) nodes.push(child);
  }
  return false;
}

/** The object that a stored pointer id stands for, whatever marks it has; 0 for none. */
export function objectNumber(id: number): number {
  return id % PUT_OFF_MARK;
}

export function isDefinition(id: number): boolean {
  return id > FIRST_SIGHT;
}

export function isPutOff(id: number): boolean {
  return id > PUT_OFF_MARK && id < FIRST_SIGHT;
}

/** Finds a pointer's target by its id, wherever that is defined. */
export function targetsAmong<Pointer, Target>(
  pointers: Iterable<Pointer>,
  idOf: (pointer: Pointer) => number,
  dataOf: (pointer: Pointer) => Target | undefined,
): (pointer: Pointer) => Target | undefined {
  const targets = new Map<number, Target | undefined>();
  for (const pointer of pointers) {
    const id = idOf(pointer);
    if (isDefinition(id)) targets.set(objectNumber(id), dataOf(pointer));
  }
  return (pointer) => targets.get(objectNumber(idOf(pointer)));
}
