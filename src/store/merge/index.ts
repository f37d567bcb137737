import { encoder } from "../../core/utf8.js";
import type { Codec, State } from "../codec.js";
import { isSameData } from "../storage/contract.js";
import { mergeOutlines } from "./merge.js";
import { type Outline, outlineOf } from "./outline.js";

export interface Merged<T> {
  readonly state: State<T>;
  /** Some change of theirs gave way to ours. */
  readonly hasConflict: boolean;
}

/**
 * Applies to `theirs` what changed from `base` to `ours`. All three are of today's version, so that no
 * migration runs. The result shares no object with the state that `ours` was saved from.
 */
export function merge<T>(
  codec: Codec<T>,
  base: Uint8Array | undefined,
  ours: Uint8Array,
  theirs: State<T> & { readonly settled: Uint8Array },
): Merged<T> {
  if (isSameData(base, ours)) return { state: theirs, hasConflict: false };
  const own = codec.load(ours);
  if (isSameData(base, theirs.settled)) return { state: own, hasConflict: false };
  const plain = codec.asPlainJson();
  const names = new Map<unknown, number>();
  const outline = ({ value, unknown }: State<T>): Outline =>
    outlineOf(plain.toSaved(value), plain.type, unknown, plain.options, names);
  try {
    const merged =
      base && mergeOutlines([outline(codec.load(base)), outline(own), outline(theirs)]);
    if (merged) {
      const state = plain.load(encoder.encode(merged.text));
      if (!state.isMigrated) return { state, hasConflict: merged.hasConflict };
    }
  } catch {
    // The two together are no valid state, or plain JSON cannot hold one of them.
  }
  return { state: own, hasConflict: true };
}
