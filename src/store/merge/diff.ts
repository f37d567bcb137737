/** The old items from `start` to `end` became the new ones from `from` to `to`. */
export interface Hunk {
  start: number;
  end: number;
  from: number;
  to: number;
}

// Memory grows with the square of this. Lists that differ by more count as replaced.
const MOST_EDITS = 2000;

/** For each count of edits and each diagonal, how far into `old` a path gets (Myers, 1986). */
function furthestPaths(old: readonly string[], next: readonly string[]): Int32Array[] | undefined {
  const rounds: Int32Array[] = [];
  for (let edits = 0; edits <= MOST_EDITS; edits++) {
    const last = rounds.at(-1);
    const round = new Int32Array(edits + 1);
    rounds.push(round);
    // A path with this many deletions has made the rest of its edits by inserting.
    for (let deletions = 0; deletions <= edits; deletions++) {
      let at = !last ? 0 : deletes(last, deletions) ? last[deletions - 1] + 1 : last[deletions];
      const shift = edits - 2 * deletions;
      while (at < old.length && old[at] === next[at + shift]) at++;
      round[deletions] = at;
      if (at === old.length && at + shift === next.length) return rounds;
    }
  }
  return undefined;
}

/** Whether the last edit of the best path is a deletion, given the round before. */
function deletes(last: Int32Array, deletions: number): boolean {
  return deletions === last.length || (deletions > 0 && last[deletions - 1] >= last[deletions]);
}

function fewestEdits(old: readonly string[], next: readonly string[]): Hunk[] {
  let same = 0;
  while (same < old.length && old[same] === next[same]) same++;
  // Adding at the end is the commonest change, and may be a large one.
  const rounds = same < old.length ? furthestPaths(old, next) : undefined;
  if (!rounds) return [{ start: same, end: old.length, from: same, to: next.length }];

  const hunks: Hunk[] = [];
  let deletions = (rounds.length - 1 + old.length - next.length) / 2;
  for (let edits = rounds.length - 2; edits >= 0; edits--) {
    const isDeletion = deletes(rounds[edits], deletions);
    if (isDeletion) deletions--;
    const start = rounds[edits][deletions];
    const from = start + edits - 2 * deletions;
    const edit = { start, end: start + +isDeletion, from, to: from + +!isDeletion };
    const later = hunks.at(-1);
    if (later?.start === edit.end) Object.assign(later, { start, from });
    else hunks.push(edit);
  }
  return hunks.reverse();
}

/** Takes each item that differs for one that was replaced, and the rest for an addition at the end. */
function inPlace(old: readonly string[], next: readonly string[]): Hunk[] {
  const hunks = old.flatMap((key, at) =>
    key === next[at] ? [] : { start: at, end: at + 1, from: at, to: at + 1 },
  );
  const { length } = old;
  if (next.length > length)
    hunks.push({ start: length, end: length, from: length, to: next.length });
  return hunks;
}

function editsIn(hunks: readonly Hunk[]): number {
  return hunks.reduce((sum, { start, end, from, to }) => sum + end - start + to - from, 0);
}

/**
 * The fewest changes that turn `old` into `next`, in order. Among equal items there are several such
 * ways: `[0, 0]` becomes `[1, 0]` by a replacement, or by an addition and a deletion. The first is preferred.
 */
export function diff(
  old: readonly string[],
  next: readonly string[],
): { hunks: Hunk[]; isInPlace: boolean } {
  const hunks = fewestEdits(old, next);
  const replacements = next.length >= old.length && inPlace(old, next);
  const isInPlace = replacements && editsIn(replacements) <= editsIn(hunks);
  return { hunks: isInPlace ? replacements : hunks, isInPlace };
}
