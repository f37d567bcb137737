import { ArchiveError, mismatch } from "../../core/errors.js";
import type { Archive } from "../../core/type.js";
import { MAX_BIGINT_DIGITS } from "../bigint.js";

/** V8 kills the process when an array grows by half past 2^27 items. */
const MAX_ITEMS = 2 ** 26;
/** As many as a Map or Set holds in V8. */
const MAX_ENTRIES = 2 ** 24;

function checkDigits(text: string): string {
  const digits = text.length - (text[0] === "-" ? 1 : 0);
  if (digits <= MAX_BIGINT_DIGITS) return text;
  const reason = `a bigint may have ${MAX_BIGINT_DIGITS} digits, and this has ${digits}`;
  throw new ArchiveError("limit", reason);
}

export function digitsOf(value: bigint): string {
  return checkDigits(String(value));
}

export function parseDigits(text: unknown): bigint {
  if (typeof text === "string" && /^-?\d+$/.test(text)) return BigInt(checkDigits(text));
  throw mismatch("the digits of a bigint, as a string", text);
}

export function checkItems(count: number): number {
  if (count <= MAX_ITEMS) return count;
  throw new ArchiveError("limit", `${count} items are too many for an array; use a typed array`);
}

export function checkEntries(count: number, what: string): number {
  if (count <= MAX_ENTRIES) return count;
  throw new ArchiveError("limit", `a dynamic value may have ${MAX_ENTRIES} ${what}`);
}

// By an archive's identities, which a reused archive renews for each document.
const holesSoFar = /* @__PURE__ */ new WeakMap<object, number>();

let inSchema: Archive | undefined;

/** Holes cost a load nothing, but a schema visits each one, and may keep an issue for it. */
export function limitingHoles<T>(ar: Archive, work: () => T): T {
  const outer = inSchema;
  inSchema = ar;
  try {
    return work();
  } finally {
    inSchema = outer;
  }
}

/** All the holes that an archive shows to schemas share one budget. */
export function spendHoles(ar: Archive | undefined, count: number): void {
  if (!ar || ar !== inSchema) return;
  const budget = ar.options.maxEmptyElements ?? 1_000_000;
  const total = (holesSoFar.get(ar.seen()) ?? 0) + count;
  if (total > budget) {
    const reason = `arrays have ${total} holes, more than maxEmptyElements (${budget}) allows`;
    throw new ArchiveError("limit", reason);
  }
  holesSoFar.set(ar.seen(), total);
}
