// Recognises cereal's pointers, and follows their ids.

import { type Item, type Pointer, childNamed, walk } from "./item.js";

const FIRST_SIGHT = 2 ** 31;
/** As a class id: exactly the declared class. On an object's id: `deepGraphs` put it off. */
const SECOND_BIT = 2 ** 30;
const POINTER_KEYS = ["polymorphic_id", "polymorphic_name", "ptr_wrapper"];
const WRAPPER_KEYS = ["id", "valid", "data", "put_off"];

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
  const objects = new Map<number, Item>();
  const uses: { pointer: Pointer; classId: number | undefined; id: number }[] = [];

  for (const item of walk(root)) {
    const isLocked = item.children.length === 1 && item.children[0].name === "locked_ptr";
    const holder = isLocked ? item.children[0] : item;
    if (holder.children.length === 0 || !holdsOnly(holder, POINTER_KEYS)) continue;
    const classId = numberAt(holder, "polymorphic_id");
    const wrapper = childNamed(holder, "ptr_wrapper");
    const id = numberAt(wrapper, "id");
    const isWrapper =
      wrapper &&
      holdsOnly(wrapper, WRAPPER_KEYS) &&
      (id ?? numberAt(wrapper, "valid")) !== undefined;
    if (wrapper ? !isWrapper : classId !== 0) continue;

    const target = wrapper && childNamed(wrapper, "data");
    const kind = isLocked ? "weak" : wrapper && (id === undefined ? "unique" : "shared");
    item.pointer = { kind, isPolymorphic: classId !== undefined, target };
    if (classId !== undefined && classId >= FIRST_SIGHT)
      names.set(classId - FIRST_SIGHT, childNamed(holder, "polymorphic_name")?.text);
    if (id && target) objects.set(id % SECOND_BIT, target);
    uses.push({ pointer: item.pointer, classId, id: (id ?? 0) % SECOND_BIT });
  }

  for (const { pointer, classId, id } of uses) {
    if (classId) pointer.className = names.get(classId % FIRST_SIGHT);
    if (id !== 0 && !(pointer.target ??= objects.get(id))) pointer.missing = id;
  }
}
