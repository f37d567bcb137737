// Redux, zustand and `store.set` replace objects with changed copies. This finds, for an object that
// has left the state, the copy that stands for it now.

import { isObject, tagOf } from "../../core/errors.js";
import type { Fields } from "../../core/fields.js";
import { groupBy } from "../../core/group-by.js";
import { isIdName, isTagName } from "../../edit/id-name.js";
import { type Place, type Places, childAt, forEachChild, itemsOf } from "./places.js";

/** Equal for values of equal content, as far as that is near enough to see. */
function contentOf(value: unknown, levels = 4): string {
  if (!isObject(value)) return typeof value === "string" ? JSON.stringify(value) : String(value);
  if (tagOf(value) === "Date") return `@${Number(value)}`;
  const parts: string[] = [];
  if (levels > 0)
    forEachChild(value, (child, key) =>
      parts.push(`${key === child ? "" : String(key)}:${contentOf(child, levels - 1)}`),
    );
  return `{${(itemsOf(value) ? parts : parts.sort()).join()}}`;
}

function idOf(object: object): string | undefined {
  const name = Object.keys(object).find(isIdName);
  return name && `#${contentOf((object as Fields)[name])}`;
}

function isAnother(old: object, now: object): boolean {
  const differs = (name: string): boolean =>
    (isIdName(name) || isTagName(name)) &&
    contentOf((old as Fields)[name]) !== contentOf((now as Fields)[name]);
  return !itemsOf(old) && Object.keys(old).some(differs);
}

/**
 * Whether an item without an id is evidently a changed copy: it has most fields of the old one, or
 * else all its texts. In a list that is changed in place, a new object is more likely a new item.
 */
function isCopy(old: object, now: object, isInPlace = false): boolean {
  let [same, changed, changedTexts] = [0, 0, 0];
  forEachChild(old, (value, key) => {
    if (contentOf(value) !== contentOf(childAt(now, key))) {
      changed++;
      if (typeof value === "string") changedTexts++;
    } else if (value && contentOf(value) !== "{}") same++;
  });
  return changedTexts === 0 && !isInPlace ? same > 0 : same > changed;
}

function namesOf(object: object): string {
  return Object.keys(object).sort().join();
}

const signatureOf = (object: object): string => idOf(object) ?? contentOf(object);

export class Heirs {
  /** Some object may have been either changed or deleted. */
  isInDoubt = false;
  private readonly byOld = new Map<object, object>();
  private readonly taken = new Set<unknown>();
  /** The places whose objects have no heir where they stood. */
  private vacated: Place[] = [];

  /** `present` has all the objects of `state`. */
  constructor(
    private readonly before: Places,
    state: unknown,
    private readonly present: ReadonlySet<unknown>,
  ) {
    if (before.root) this.follow(before.root, state);
    while (this.vacated.length > 0) this.followMoves(this.vacated.splice(0));
  }

  of(old: object): object | undefined {
    return this.byOld.get(old);
  }

  private isFresh(object: object): boolean {
    const { seen, tracked } = this.before;
    return !seen.has(object) && !tracked.has(object) && !this.taken.has(object);
  }

  /** Takes `candidate` for the heir of a place, unless it is another thing, and goes on inside. */
  private follow(start: Place, candidate: unknown): void {
    const pairs: [Place, unknown][] = [[start, candidate]];
    for (const [place, found] of pairs) {
      const { object, inner, items } = place;
      const now = this.present.has(object) ? object : found;
      if (!isObject(now) || (now !== object && (!this.isFresh(now) || isAnother(object, now)))) {
        this.vacated.push(place);
        continue;
      }
      this.byOld.set(object, now);
      this.taken.add(now);
      const copies = items && this.copiesAmong(items, itemsOf(now) ?? [], now === object);
      for (const [key, child] of inner ?? []) {
        if (copies?.get(key) === null) this.isInDoubt = true;
        else pairs.push([child, copies ? copies.get(key) : childAt(now, key)]);
      }
    }
  }

  /** A copy may stand anywhere else in the state, as when a card goes to another column. */
  private followMoves(places: readonly Place[]): void {
    const objects = [...this.present] as object[];
    const fresh = groupBy(
      objects.filter((it) => !itemsOf(it) && this.isFresh(it)),
      namesOf,
    );
    const bySignature = new Map<string, Map<string, object[]>>();
    for (const place of places) {
      const { object, inner, items } = place;
      const names = items ? "" : namesOf(object);
      const alike = (!items && fresh.get(names)) || [];
      if (!bySignature.has(names)) bySignature.set(names, groupBy(alike, signatureOf));
      const [copy, rival] = bySignature.get(names)!.get(signatureOf(object)) ?? [];
      if (copy && !rival && this.isFresh(copy)) {
        this.follow(place, copy);
        if (this.vacated.at(-1) !== place) continue;
        this.vacated.pop();
      }
      this.isInDoubt ||= !!copy || (!idOf(object) && alike.some((it) => isCopy(object, it)));
      // What it held may have moved out of it.
      for (const child of inner?.values() ?? []) this.follow(child, undefined);
    }
  }

  /** For the old items that are gone, their copies: by id, content or likeness. `null` is a doubt. */
  private copiesAmong(
    before: readonly unknown[],
    after: readonly unknown[],
    isInPlace: boolean,
  ): Map<unknown, object | null> {
    const { present } = this;
    const copies = new Map<unknown, object | null>();
    const gone = before.filter((item): item is object => isObject(item) && !present.has(item));
    if (gone.length === 0) return copies;
    const fresh = new Set(
      after.filter((item): item is object => isObject(item) && this.isFresh(item)),
    );
    const [oldByKey, freshByKey] = [gone, fresh].map((items) => groupBy(items, signatureOf));
    const unmatched = new Set(gone);
    for (const [key, olds] of oldByKey) {
      const candidates = freshByKey.get(key) ?? [];
      if (candidates.length === 0 && key[0] !== "#") continue;
      for (const candidate of candidates) fresh.delete(candidate);
      olds.forEach((old, index) => {
        unmatched.delete(old);
        // Of items that look alike, nothing tells which one went.
        if (candidates.length > 0)
          copies.set(old, candidates.length < olds.length ? null : candidates[index]);
      });
    }
    const rest = [...fresh];
    if (rest.length === 0) return copies;
    [...unmatched].forEach((old, index) => {
      const isSure = rest.length === unmatched.size && isCopy(old, rest[index], isInPlace);
      copies.set(old, isSure ? rest[index] : null);
    });
    return copies;
  }
}
