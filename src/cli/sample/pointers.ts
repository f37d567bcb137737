// Recognises cereal's pointers, and follows their ids.

import {
  POINTER_KEYS as KEYS,
  isDefinition,
  objectNumber,
  targetsAmong,
} from "../../archives/text/read/links.js";
import { type Item, type Pointer, childNamed, walk } from "./item.js";

const HOLDER_KEYS = [KEYS.classId, KEYS.className, KEYS.wrapper];
const WRAPPER_KEYS = ["id", "valid", "data", KEYS.putOff];

function holdsOnly(item: Item, keys: string[]): boolean {
  return item.kind === "object" && item.children.every(({ name }) => keys.includes(name));
}

function numberAt(item: Item | undefined, name: string): number | undefined {
  const child = item && childNamed(item, name);
  return child?.kind === "number" ? Number(child.text) : undefined;
}

/** Sets `pointer` on every item that is one. An id may be used before it is defined. */
export function resolvePointers(root: Item): void {
  const names = new Map<number, string | undefined>();
  const uses: { pointer: Pointer; classId: number | undefined; id: number }[] = [];

  for (const item of walk(root)) {
    const isLocked = item.children.length === 1 && item.children[0].name === KEYS.locked;
    const holder = isLocked ? item.children[0] : item;
    if (holder.children.length === 0 || !holdsOnly(holder, HOLDER_KEYS)) continue;
    const classId = numberAt(holder, KEYS.classId);
    const wrapper = childNamed(holder, KEYS.wrapper);
    const id = numberAt(wrapper, "id");
    const isWrapper =
      wrapper &&
      holdsOnly(wrapper, WRAPPER_KEYS) &&
      (id ?? numberAt(wrapper, "valid")) !== undefined;
    if (wrapper ? !isWrapper : classId !== 0) continue;

    const target = wrapper && childNamed(wrapper, "data");
    const kind = isLocked ? "weak" : wrapper && (id === undefined ? "unique" : "shared");
    item.pointer = { kind, isPolymorphic: classId !== undefined, target };
    if (classId !== undefined && isDefinition(classId))
      names.set(objectNumber(classId), childNamed(holder, KEYS.className)?.text);
    uses.push({ pointer: item.pointer, classId, id: id ?? 0 });
  }

  const targetOf = targetsAmong(
    uses,
    ({ id }) => id,
    ({ pointer }) => pointer.target,
  );
  for (const use of uses) {
    const { pointer, classId, id } = use;
    if (classId) pointer.className = names.get(objectNumber(classId));
    if (id !== 0 && !(pointer.target ??= targetOf(use))) pointer.missing = objectNumber(id);
  }
}
