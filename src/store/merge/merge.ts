// A three-way merge of outlines. Where both sides changed one value, ours wins.

import { type Merging, type Sides, keysOf, mergeLists } from "./lists.js";
import { withMovesSettled } from "./moves.js";
import { type Outline, type Part, join } from "./outline.js";

/** What the children of each side are known by, for every shape but a list. */
function childKeys(sides: Sides<Part>): string[][] {
  const { shape } = sides[0];
  if (shape === "set") return keysOf(childrenOf(sides));
  return sides.map(({ children }) =>
    children.map((child, index) => {
      if (shape === "map") return child.children[0].text;
      return shape === "tuple" ? String(index) : child.name;
    }),
  );
}

function childrenOf([base, ours, theirs]: Sides<Part>): Sides<readonly Part[]> {
  return [base.children, ours.children, theirs.children];
}

/** In a Set, an object that both sides changed shows as one that is gone, and two that are new. */
function mayBothRewrite([base, ours, theirs]: Sides<Map<string, Part>>): boolean {
  const hasOwn = (side: Map<string, Part>, other: Map<string, Part>): boolean =>
    [...side.keys()].some((key) => !base.has(key) && !other.has(key));
  const isGone = ([key, part]: [string, Part]): boolean =>
    part.shape !== "whole" && key === part.text && !ours.has(key) && !theirs.has(key);
  return [...base].some(isGone) && hasOwn(ours, theirs) && hasOwn(theirs, ours);
}

class PartMerge implements Merging {
  hasConflict = false;

  conflict(): void {
    this.hasConflict = true;
  }

  part(
    base: Part | undefined,
    ours: Part | undefined,
    theirs: Part | undefined,
  ): string | undefined {
    if (ours?.text === base?.text) return theirs?.text;
    if (theirs?.text === base?.text || theirs?.text === ours?.text) return ours?.text;
    const isSameThing = (side: Part | undefined): side is Part =>
      side?.shape === base!.shape && side.identity === base!.identity;
    if (base && base.shape !== "whole" && isSameThing(ours) && isSameThing(theirs))
      return this.inside([base, ours, theirs]);
    this.conflict();
    return ours?.text;
  }

  private inside(sides: Sides<Part>): string {
    const { shape } = sides[0];
    if (shape === "list") return `[${mergeLists(childrenOf(sides), this).join()}]`;
    const [base, ours, theirs] = childKeys(sides).map(
      (keys, side) => new Map(keys.map((key, at) => [key, sides[side].children[at]])),
    );
    // Two keys of a Map can have one text, if they are objects.
    if ([base, ours, theirs].some(({ size }, side) => size < sides[side].children.length))
      return (this.conflict(), sides[1].text);
    if (shape === "set" && mayBothRewrite([base, ours, theirs]))
      return (this.conflict(), sides[1].text);
    const parts = [...new Set([...ours.keys(), ...theirs.keys()])].flatMap((name) => {
      const text = this.part(base.get(name), ours.get(name), theirs.get(name));
      return text === undefined ? [] : { name, text };
    });
    return join(shape === "object", parts);
  }
}

/** The merged state as plain JSON; `undefined` if the sides differ in their links. */
export function mergeOutlines([base, ours, theirs]: Sides<Outline>):
  { text: string; hasConflict: boolean } | undefined {
  const hasOneChanged = base.root.text === ours.root.text || base.root.text === theirs.root.text;
  if (!hasOneChanged && (base.links !== ours.links || base.links !== theirs.links))
    return undefined;
  const merge = new PartMerge();
  const text = merge.part(...withMovesSettled([base.root, ours.root, theirs.root], merge))!;
  return { text, hasConflict: merge.hasConflict };
}
