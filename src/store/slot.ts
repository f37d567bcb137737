// The rules by which stored data is read and replaced, for every kind of store.

import { type ArchiveError, describe, toArchiveError } from "../core/errors.js";
import { type Codec, type Opened, unlessRefused } from "./codec.js";
import { Item } from "./item.js";
import { Merger } from "./merge.js";
import { Packing } from "./packing.js";
import { type Steps, Turns } from "./steps.js";
import { type StoreStorage, type Stored, filesOf, isSame } from "./storage.js";

/** What was found under the key. With neither `opened` nor `error`, there was nothing. */
export interface Found<T> {
  readonly opened?: Opened<T>;
  readonly error?: ArchiveError;
}

/** What the storage was last seen to hold. */
interface Seen<T> {
  readonly stored: Stored | null;
  /** The document, if it could be read. */
  readonly bytes?: Uint8Array;
  readonly patch?: Opened<T>["patch"];
  readonly edition?: unknown;
}

/** A document that is to replace what was seen. */
interface Draft<T> extends Omit<Seen<T>, "stored"> {
  readonly bytes: Uint8Array;
  /** Something of the stored data is not in it. */
  readonly losesData: boolean;
}

interface Save<T> {
  value: T;
  done?: void | Promise<void>;
}

export class Slot<T> {
  private readonly item: Item;
  private readonly packing: Packing;
  private readonly turns = new Turns();
  private seen: Seen<T> = { stored: null };
  /** A snapshot of the state that was saved last, while the storage has others' changes besides. */
  private base: string | undefined = undefined;
  /** What `seen` and `base` are if the write that failed last took effect all the same. */
  private doubtful: [Seen<T>, string | undefined] | undefined = undefined;
  private waiting: Save<T> | undefined = undefined;

  /** States whose `editionOf` differs are never merged, nor is one patched into the other. */
  constructor(
    storage: StoreStorage,
    key: string,
    private readonly codec: Codec<T>,
    private readonly initial: () => T | undefined,
    private readonly editionOf: (value: T) => unknown = () => undefined,
  ) {
    this.packing = new Packing(key, codec.format.isText, filesOf(storage), codec.options);
    this.item = new Item(storage, key, this.packing.isGzip);
  }

  /** Throws if the storage fails; data that cannot be read is a result. */
  load(): Found<T> | Promise<Found<T>> {
    this.waiting = undefined;
    return this.turns.take(this.read());
  }

  /** A save that has not begun yet takes the newer value instead of its own. */
  save(value: T): void | Promise<void> {
    if (this.waiting) return Object.assign(this.waiting, { value }).done;
    const save: Save<T> = (this.waiting = { value });
    return (save.done = this.turns.take(this.write(save)));
  }

  /** Keeps a copy of what `load` found. */
  keepCopy(): void | Promise<void> {
    return this.turns.take(this.item.exclusively(this.keep(this.seen.stored)));
  }

  remove(): void | Promise<void> {
    this.waiting = undefined;
    return this.turns.take(this.erase());
  }

  private *read(): Steps<Found<T>> {
    const [seen, found] = yield* this.inspect(yield* this.item.get(), this.initial);
    this.remember(seen);
    return found;
  }

  private *erase(): Steps {
    yield* this.item.remove();
    this.remember({ stored: null });
  }

  private remember(seen: Seen<T>, base?: string): void {
    this.seen = seen;
    this.base = base;
    this.doubtful = undefined;
  }

  private *inspect(
    stored: Stored | null,
    initial: () => T | undefined,
  ): Steps<[Seen<T>, Found<T>]> {
    if (stored === null) return [{ stored }, {}];
    try {
      const bytes = yield* this.packing.unpack(stored);
      const opened = this.codec.open(bytes, initial);
      const edition = this.editionOf(opened.value);
      return [{ stored, bytes, patch: opened.patch, edition }, { opened }];
    } catch (thrown) {
      return [{ stored }, { error: toArchiveError(thrown) }];
    }
  }

  private *write(save: Save<T>): Steps {
    if (this.waiting === save) this.waiting = undefined;
    if (this.doubtful && isSame(yield* this.item.get(), this.doubtful[0].stored))
      this.remember(...this.doubtful);
    const draft = this.base === undefined ? this.draft(save.value, this.seen) : undefined;
    if (draft && isSame(draft.bytes, this.seen.bytes)) return;
    yield* this.item.exclusively(this.commit(save.value, draft));
  }

  /** Nothing is remembered until the write has succeeded, so a failed one can be tried again. */
  private *commit(value: T, draft: Draft<T> | undefined): Steps {
    const stored = yield* this.item.get();
    let base: string | undefined;
    if (!draft || !isSame(stored, this.seen.stored))
      [draft, base] = yield* this.reconcile(value, stored);
    const packed = yield* this.packing.pack(draft.bytes);
    const seen = { ...draft, stored: packed };
    if (!isSame(packed, stored)) {
      if (draft.losesData) yield* this.keep(stored);
      this.doubtful = [seen, base];
      yield* this.item.set(packed);
    }
    this.remember(seen, base);
  }

  private draft(value: T, { stored, bytes: old, patch, edition: oldEdition }: Seen<T>): Draft<T> {
    const edition = this.editionOf(value);
    const isKnown = old !== undefined && edition === oldEdition;
    const bytes = isKnown && patch && unlessRefused(() => patch(value));
    if (bytes) return { bytes, patch, edition, losesData: false };
    const losesData = stored !== null && (!isKnown || patch !== undefined);
    return { bytes: this.codec.encode(value), edition, losesData };
  }

  /**
   * Applies our changes to what someone else has stored. The state in memory stays as it is, since
   * Redux or zustand would undo a change that they did not make. Returns the next `base` too.
   */
  private *reconcile(value: T, stored: Stored | null): Steps<[Draft<T>, string?]> {
    // One result for both loads, so that a random default does not pass for a change.
    const first = this.initial();
    const [seen, { opened }] = yield* this.inspect(stored, () => first);
    if (!opened || seen.edition !== this.editionOf(value)) return [this.draft(value, seen)];
    const merger = new Merger(this.codec);
    try {
      const { bytes } = this.seen;
      const base =
        this.base ?? merger.snapshot(bytes ? this.codec.open(bytes, () => first).value : first!);
      const ours = merger.snapshot(value);
      const merged = merger.merge(base, ours, merger.snapshot(opened.value));
      if (merged) {
        const draft = this.draft(merged.value, seen);
        const losesData = draft.losesData || merged.hasConflict;
        return [{ ...draft, losesData }, merged.differs ? ours : undefined];
      }
    } catch {
      // The two together are no valid state, or are too deep. If ours is at fault, it throws below.
    }
    return [{ ...this.draft(value, seen), losesData: true }];
  }

  private *keep(stored: Stored | null): Steps {
    const key = stored === null ? undefined : yield* this.item.keepCopy(stored);
    if (key === undefined) return;
    const { onCopy } = this.codec.options;
    if (onCopy) onCopy(key);
    else
      console.warn(`cereal-ts: what ${describe(this.item.key)} held is kept as ${describe(key)}`);
  }
}
