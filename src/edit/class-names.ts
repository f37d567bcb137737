// Keeps polymorphic names valid. They keep their ids, and each is spelled out where it is read first.

import { objectNumber } from "../archives/text/read/links.js";
import { FIRST_SIGHT } from "../core/identity.js";
import { type DraftNode, added, walk } from "./draft.js";
import {
  CLASS_ID,
  CLASS_NAME,
  type Node,
  type TextPart,
  type ValueNode,
  isPolymorphic,
  numberIn,
} from "./node.js";
import { setNumber } from "./pointers.js";

/** A name of the file, or one that the changed value adds. */
interface ClassName {
  readonly id: number;
  /** As spelled. */
  readonly text: string;
  /** The pointer of the file that spells it out first. */
  readonly holder?: Node;
}

/** The id of the name that a pointer has; 0 for null, the base class and any other node. */
export function classIdOf(node: TextPart | undefined): number {
  return objectNumber(numberIn(node?.child(CLASS_ID))) || 0;
}

/** Evens out the usual differences between two spellings of a C++ name. */
function plainName(name: TextPart): string {
  if (typeof name.scalar === "string") return name.scalar;
  const entities: Record<string, string> = { "&lt;": "<", "&gt;": ">", "&amp;": "&" };
  return name.text.trim().replace(/^"|"$|&\w+;/g, (found) => entities[found] ?? "");
}

export function mendClassNames(
  root: DraftNode,
  file: DraftNode,
  saved: readonly ValueNode[],
): void {
  const byId = new Map<number, ClassName>();
  const byName = new Map<string, ClassName>();
  const early = new Set<Node | undefined>();
  let lastId = 0;
  walk(file, ({ source }) => {
    const id = classIdOf(source);
    if (!id || byId.has(id)) return;
    lastId = Math.max(lastId, id);
    const name = source!.child(CLASS_NAME);
    if (!name) return void early.add(source);
    byId.set(id, { id, text: name.text, holder: source });
    if (!byName.has(plainName(name))) byName.set(plainName(name), byId.get(id)!);
  });

  const bySavedId = new Map<number, ClassName>();
  for (const node of saved) {
    const name = isPolymorphic(node) && node.child(CLASS_NAME);
    if (name)
      bySavedId.set(
        classIdOf(node),
        byName.get(plainName(name)) ?? { id: ++lastId, text: name.text },
      );
  }

  const uses: [DraftNode, ClassName][] = [];
  walk(root, (draft) => {
    const name = draft.saved
      ? isPolymorphic(draft.saved) && bySavedId.get(classIdOf(draft.saved))
      : byId.get(classIdOf(draft.source));
    if (name) uses.push([draft, name]);
  });
  const held = new Set(
    uses.filter(([d, name]) => d.source === name.holder).map(([, name]) => name),
  );
  const spelled = new Set<ClassName>();
  for (const [pointer, name] of uses) {
    const { source } = pointer;
    const stored = classIdOf(source) === name.id ? source!.child(CLASS_NAME) : undefined;
    const staysEarly = early.has(source) && classIdOf(source) === name.id && held.has(name);
    const isRepeat = stored !== undefined && source !== name.holder;
    const spells = isRepeat || (!spelled.has(name) && !staysEarly);
    setNumber(pointer, CLASS_ID, name.id + (spells ? FIRST_SIGHT : 0));
    const member = pointer.child(CLASS_NAME);
    if (!spells) pointer.remove(member);
    else if (member) member.text = stored && member.source === stored ? undefined : name.text;
    else {
      const restored = Object.assign(added(CLASS_NAME, name.text, stored), { place: stored });
      pointer.insert(restored, pointer.child(CLASS_ID));
    }
    if (spells) spelled.add(name);
  }
}
