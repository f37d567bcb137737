// An item with an id may go from one list to another, as a card does between columns. Each list is
// merged by itself, so what the other side did to that item is settled first.

import type { Merging, Sides } from "./lists.js";
import { type Part, join } from "./outline.js";

interface HomedPart {
  readonly part: Part;
  /** The path of its list. */
  readonly home: string;
}

/** By their identities and field names. `undefined` for those that several items have. */
function itemsIn(root: Part): Map<string, HomedPart | undefined> {
  const items = new Map<string, HomedPart | undefined>();
  const places: [Part, string][] = [[root, ""]];
  for (const [{ shape, children }, home] of places) {
    children.forEach((part, index) => {
      const isItem = shape === "list" || shape === "set";
      if (isItem && part.id !== undefined) {
        const key = `${part.identity} ${part.typeNumber}`;
        items.set(key, items.has(key) ? undefined : { part, home });
      }
      // An item with neither id nor label cannot be told on the other sides, nor can the lists in it.
      const step = isItem
        ? (part.id ?? part.label)
        : shape === "map"
          ? part.children[0].text
          : part.name || index;
      if (step !== undefined && part.children.length > 0) places.push([part, `${home}/${step}`]);
    });
  }
  return items;
}

/** `undefined` as the new form of a part removes it. */
function replaced(part: Part, changes: ReadonlyMap<Part, Part | undefined>): Part | undefined {
  if (changes.has(part)) return changes.get(part);
  const children = part.children.flatMap((child) => replaced(child, changes) ?? []);
  if (part.children.every((child, at) => child === children[at])) return part;
  return { ...part, children, text: join(part.text[0] === "{", children) };
}

/** The three sides, with each moved item the same on all of them, and in one new place at most. */
export function withMovesSettled(sides: Sides<Part>, merging: Merging): Sides<Part> {
  const all = sides.map(itemsIn);
  const changes = new Map<Part, Part | undefined>();
  for (const key of all[0].keys()) {
    if (all.some((items) => items.has(key) && !items.get(key))) continue;
    const [base, ours, theirs] = all.map((items) => items.get(key));
    const [weMoved, theyMoved] = [ours, theirs].map((it) => !!it && it.home !== base!.home);
    if (!weMoved && !theyMoved) continue;
    if (ours && theirs) {
      const text = merging.part(base!.part, ours.part, theirs.part)!;
      for (const { part } of [base!, ours, theirs])
        changes.set(part, { ...part, text, shape: "whole", children: [] });
    }
    if (ours?.home === base!.home || theirs?.home === base!.home || ours?.home === theirs?.home)
      continue;
    merging.conflict();
    if (theirs) changes.set(theirs.part, undefined);
  }
  if (changes.size === 0) return sides;
  const [base, ours, theirs] = sides.map((root) => replaced(root, changes)!);
  return [base, ours, theirs];
}
