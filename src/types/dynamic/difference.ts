import { type ArchiveError, describe, misuse } from "../../core/errors.js";
import { ARRAY_BUFFER } from "./kinds.js";
import { ObjectNode, type ValueOutline, blameAt } from "./outline.js";

function describeChild(child: unknown): string {
  return describe(child instanceof ObjectNode ? child.value : child);
}

function changes(what: string): ArchiveError {
  return misuse(`the schema ${what}, so the value would not load as it was saved`);
}

function replaces(before: unknown, after: unknown): ArchiveError {
  const [from, to] = [before, after].map(describeChild);
  return changes(from === to ? `changes ${from}` : `turns ${from} into ${to}`);
}

/** The children of `after` in the order of those of `before`. Throws if they do not pair up. */
function counterparts(before: ObjectNode, after: ObjectNode): unknown[] {
  const { keys, children } = before;
  if (before.kind !== after.kind) throw replaces(before, after);
  if (!keys) {
    if (children.length === after.children.length) return after.children;
    throw replaces(before, after);
  }
  const others = after.keys!;
  if (keys.length === others.length && keys.every((key, index) => key === others[index]))
    return after.children;
  const byKey = new Map(others.map((key, index) => [key, after.children[index]]));
  const paired = keys.map((key) => {
    const child = byKey.get(key);
    if (byKey.delete(key)) return child;
    throw changes("drops this key").within(key);
  });
  for (const key of byKey.keys()) throw changes("adds this key").within(key);
  return paired;
}

function haveSameBytes(before: ObjectNode, after: ObjectNode): boolean {
  const [one, other] = [before.children[0], after.children[0]] as Uint8Array[];
  return one.length === other.length && one.every((byte, index) => byte === other[index]);
}

/** Throws at the first place where `output` differs from `value`, the order of keys aside. */
export function checkUnchanged(
  { root: value }: ValueOutline,
  { root: output }: ValueOutline,
): void {
  if (Object.is(value, output)) return;
  if (!(value instanceof ObjectNode && output instanceof ObjectNode)) throw replaces(value, output);
  const pairs = [[value, output]];
  const compared = new Map<ObjectNode, Set<ObjectNode>>();
  for (const [before, after] of pairs) {
    if (before.value === after.value) continue;
    // Only a pair with a shared object can come up again.
    if (before.id > 0 || after.id > 0) {
      const partners = compared.get(before) ?? new Set();
      if (partners.has(after)) continue;
      compared.set(before, partners.add(after));
    }
    let index = -1;
    try {
      const others = counterparts(before, after);
      if (before.kind === ARRAY_BUFFER) {
        if (haveSameBytes(before, after)) continue;
        throw replaces(before, after);
      }
      for (index = 0; index < others.length; index++) {
        const one = before.children[index];
        const other = others[index];
        if (one instanceof ObjectNode && other instanceof ObjectNode) pairs.push([one, other]);
        else if (!Object.is(one, other)) throw replaces(one, other);
      }
    } catch (thrown) {
      throw blameAt(thrown, before, index);
    }
  }
}
