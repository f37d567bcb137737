// Keeps a state in memory and the item of a storage in step, for every kind of store.
//
// It remembers what it last saw in the storage, and its own state at that time: the base. To save, it
// reads the storage again. If that is as it was seen, the state is written. If not, the changes since
// the base are merged into what is there now, and that is written.

import { ArchiveError, describe } from "../core/errors.js";
import { Turns } from "../core/turns.js";
import {
  type Codec,
  FROM_NEWER_RELEASE,
  type Loaded,
  type State,
  stateOf,
  unlessRefused,
} from "./codec.js";
import { type Found, Inspector, type Sight } from "./inspector.js";
import { merge } from "./merge/index.js";
import { type Steps, run, runWithoutWaiting, succeeds } from "./steps.js";
import { type ItemData, type StoreStorage, filesOf, isSameData } from "./storage/contract.js";
import { Copies } from "./storage/copies.js";
import { StoredItem } from "./storage/item.js";
import { Packing } from "./storage/packing.js";

/** A state in memory, with its ordinary save. */
interface Encoded<T> {
  readonly state: State<T>;
  readonly bytes: Uint8Array;
  /** Something of the stored data is not in it. */
  readonly losesData: boolean;
}

/** A document that is to replace what was seen. */
interface Draft<T> extends Omit<Sight<T>, "data"> {
  readonly bytes: Uint8Array;
  readonly losesData: boolean;
}

/** Where the state in memory stands. */
interface Standing<T> {
  readonly seen: Sight<T>;
  /** The state as it was when it was last loaded or saved, from which its changes count. */
  readonly base: Uint8Array | undefined;
  /** The storage has changes of others that the state in memory lacks. */
  readonly isBehind: boolean;
}

interface WaitingSave {
  done?: void | Promise<void>;
}

export interface ReplicaOptions {
  /** Whether loading may wait for a promise although the storage is synchronous. */
  readonly mayWait: boolean;
  /** Whether data that someone else has removed stands for the first state. */
  readonly followsRemoval: boolean;
  /** Added to the notice of a copy that is made because the edition changed. */
  readonly advice?: string;
}

export class Replica<T> {
  readonly item: StoredItem;
  /** Hears that `value` has been replaced, other than by setting it. */
  onReplace: (() => void) | undefined = undefined;
  private state: State<T> = stateOf(undefined as T);
  private readonly packing: Packing;
  private readonly inspector: Inspector<T>;
  private readonly turns = new Turns<null>();
  private standing: Standing<T> = { seen: { data: null }, base: undefined, isBehind: false };
  /** The standing if the write that failed last took effect all the same. */
  private doubtful: Standing<T> | undefined = undefined;
  /** The state in memory has overruled a change of others, or lost an unknown key. */
  private owesCopy = false;
  private waitingSave: WaitingSave | undefined = undefined;
  /** How often `clear` has been called. Work that began before that must not bring its state back. */
  private clears = 0;

  constructor(
    storage: StoreStorage,
    key: string,
    private readonly codec: Codec<T>,
    private readonly options: ReplicaOptions,
  ) {
    this.packing = new Packing(key, codec.format.isText, filesOf(storage), codec.options);
    this.item = new StoredItem(storage, key, this.packing.isGzip);
    this.inspector = new Inspector(codec, this.packing, filesOf(storage), options.mayWait);
  }

  get value(): T {
    return this.state.value;
  }

  set value(value: T) {
    const { codec, state } = this;
    // The keys that an older edition had are not unknown, but outdated.
    const isSameEdition = codec.editionOf(value) === codec.editionOf(state.value);
    this.state = isSameEdition ? { value, unknown: state.unknown } : stateOf(value);
  }

  get isBehind(): boolean {
    return this.standing.isBehind;
  }

  /**
   * Takes the stored state, or else the first one, unless that is no longer wanted when it arrives.
   * Data that cannot be read is a result.
   */
  load(isWanted = (): boolean => true): Found<T> | Promise<Found<T>> {
    return this.inTurn(this.loading(isWanted));
  }

  /** Begins without a load, so that all changes count from the first state, with these properties. */
  start(properties: object): void {
    const first = this.firstState(properties);
    this.state = first;
    this.stand({ data: null }, first.settled, false);
  }

  /** Keeps a copy of what `load` could not read, or not all of. */
  keepCopy(): void | Promise<void> {
    const { item, codec, standing } = this;
    const copies = new Copies(item, codec.options);
    return this.inTurn(item.locked(copies.keepForGood(standing.seen.data!)));
  }

  /** Saves the state as it is when its turn comes, so calls that wait share one save. */
  save(): void | Promise<void> {
    if (this.waitingSave) return this.waitingSave.done;
    const save: WaitingSave = (this.waitingSave = {});
    return (save.done = this.turns.take(null, () => {
      if (this.waitingSave === save) this.waitingSave = undefined;
      return run(this.saving(this.item));
    }));
  }

  /** Saves out of turn, as far as that can be done at once, since the program is about to end. */
  saveInHurry(storage = this.item.storage): void {
    runWithoutWaiting(this.saving(new StoredItem(storage, this.item.key, false, true)));
  }

  /** Merges what others have saved into the state. Data that cannot be read changes nothing. */
  refresh(): Found<T> | undefined | Promise<Found<T> | undefined> {
    return this.inTurn(this.refreshing(this.clears));
  }

  transact<R>(change: (value: T) => R): R | Promise<R> {
    return this.inTurn(this.item.locked(this.transacting(change, this.clears)));
  }

  /** Removes the item and its copies. The state is the first one at once. */
  clear(): void | Promise<void> {
    this.clears++;
    const first = (this.state = this.firstState());
    const done = this.inTurn(this.item.locked(this.clearing(first.settled)));
    this.onReplace?.();
    return done;
  }

  /** Removes the item alone, and leaves the state. */
  remove(): void | Promise<void> {
    return this.inTurn(this.removing(undefined));
  }

  /** A later save must come after this work, and so cannot share one that waits before it. */
  private inTurn<R>(steps: Steps<R>): R | Promise<R> {
    this.waitingSave = undefined;
    return this.turns.take(null, () => run(steps));
  }

  private *loading(isWanted: () => boolean): Steps<Found<T>> {
    const found = yield* this.inspector.salvage(yield* this.item.get());
    if (!isWanted()) return found;
    const loaded = found.loaded ?? this.firstState();
    this.state = loaded;
    this.stand(found, loaded.settled, false);
    return found;
  }

  private *saving(item: StoredItem): Steps {
    if (this.doubtful) yield* this.read(item);
    const { seen, base, isBehind } = this.standing;
    const ours = this.encode(this.state);
    const draft = isBehind ? undefined : yield* this.draft(ours, seen);
    if (draft ? isSameData(draft.bytes, seen.bytes) : isSameData(ours.bytes, base)) return;
    yield* item.locked(this.commit(item, ours, draft));
  }

  /** The state in memory stays as it is, since Redux or zustand would undo a change not their own. */
  private *commit(item: StoredItem, ours: Encoded<T>, draft: Draft<T> | undefined): Steps {
    const data = yield* this.read(item);
    let seen = this.standing.seen;
    let isBehind = false;
    if (!draft || !isSameData(data, seen.data)) {
      const found = (seen = yield* this.inspectAgain(data));
      const merged = this.mergeInto(found, ours);
      isBehind = !isSameData(merged.bytes, ours.bytes);
      draft = yield* this.draft(merged, found);
    }
    yield* this.write(item, draft, seen, { base: ours.bytes, isBehind });
  }

  private *refreshing(clears: number): Steps<Found<T> | undefined> {
    const data = yield* this.read(this.item);
    const { seen, isBehind } = this.standing;
    if (!isBehind && isSameData(data, seen.data)) return undefined;
    const found = yield* this.inspector.inspect(data);
    if (!found.error && clears === this.clears) this.absorb(this.orFirstState(found));
    return found;
  }

  private *transacting<R>(change: (value: T) => R, clears: number): Steps<R> {
    const data = yield* this.read(this.item);
    const { seen, base, isBehind } = this.standing;
    const isNew = !isSameData(data, seen.data);
    const ours = this.encode(this.state);
    // An edit follows the objects of its own load exactly, and a copy of them only by their content.
    const wantsOwnLoad = seen.patcher !== undefined && isSameData(ours.bytes, base);
    const found: Found<T> =
      isNew || isBehind || wantsOwnLoad ? yield* this.inspectAgain(data) : seen;
    if (found.error && isNew) throw found.error;
    const merged = this.mergeInto(found, ours);
    const { losesData } = merged;
    const state = merged === ours ? this.codec.load(ours.bytes) : merged.state;
    const result = change(state.value);
    const next = this.encode(state, losesData);
    const draft = yield* this.draft(next, found);
    yield* this.write(this.item, draft, found, { base: ours.bytes, isBehind: true });
    // A change that was made meanwhile may have left the state unfit to save. The next save says so.
    const loaded = { ...state, settled: next.bytes };
    if (clears === this.clears) unlessRefused(() => this.absorb({ ...this.standing.seen, loaded }));
    return result;
  }

  private *removing(first: Uint8Array | undefined): Steps {
    yield* this.item.remove();
    this.owesCopy = false;
    this.state = stateOf(this.value);
    // With the first state as what was seen, a store that is then closed writes nothing.
    this.stand({ data: null, bytes: first }, first ?? this.standing.base, false);
  }

  private *clearing(first: Uint8Array): Steps {
    yield* this.removing(first);
    yield* new Copies(this.item, this.codec.options).clear();
  }

  /** What the storage holds, which shows too whether a write that failed took effect. */
  private *read(item: StoredItem): Steps<ItemData | null> {
    const data = yield* item.get();
    const { seen, base, isBehind } = this.doubtful ?? {};
    if (seen && isSameData(data, seen.data)) this.stand(seen, base, isBehind!);
    return data;
  }

  private stand(seen: Sight<T>, base: Uint8Array | undefined, isBehind: boolean): void {
    // The state that was found is not kept alive.
    this.standing = { seen: { ...seen, loaded: undefined } as Sight<T>, base, isBehind };
    this.doubtful = undefined;
  }

  private firstState(properties?: object): Loaded<T> {
    const first = this.codec.initial() as T;
    const state = stateOf(properties ? { ...first, ...properties } : first);
    return { ...state, settled: unlessRefused(() => this.codec.save(state)[0])! };
  }

  private orFirstState(found: Found<T>): Found<T> {
    if (found.data !== null) return found;
    const loaded = this.firstState();
    return { data: null, bytes: loaded.settled, loaded };
  }

  /** Loads what is about to be replaced. Throws if a newer release has saved since we last looked. */
  private *inspectAgain(data: ItemData | null): Steps<Found<T>> {
    const { seen } = this.standing;
    const isNew = !isSameData(data, seen.data);
    let found = yield* this.inspector.inspect(data);
    const isNewer = found.error
      ? FROM_NEWER_RELEASE.has(found.error)
      : found.edition! > this.codec.editionOf(this.value);
    if (isNew && isNewer) {
      const reason = `a newer release has saved ${describe(this.item.key)}, so this one cannot; reload the application`;
      throw new ArchiveError("version", reason, { cause: found.error });
    }
    if (found.error && isNew) found = yield* this.inspector.salvage(data);
    return isNew && this.options.followsRemoval ? this.orFirstState(found) : found;
  }

  private encode(state: State<T>, losesData = false): Encoded<T> {
    const [bytes, hasLostKeys] = this.codec.save(state);
    this.owesCopy ||= hasLostKeys;
    return { state, bytes, losesData };
  }

  /** Our changes, applied to what was found. The result is `ours`, or shares no object with it. */
  private mergeInto(found: Found<T>, ours: Encoded<T>): Encoded<T> {
    const { codec } = this;
    if (!found.loaded || (found.edition ?? 0) !== codec.editionOf(ours.state.value)) return ours;
    const { state, hasConflict } = merge(codec, this.standing.base, ours.bytes, found.loaded);
    return this.encode(state, hasConflict);
  }

  /** Makes what was found the state in memory, with the changes that are not saved yet. */
  private absorb(found: Found<T>): void {
    const { codec, standing } = this;
    const loaded = found.loaded!;
    const isSameEdition = (found.edition ?? 0) === codec.editionOf(this.value);
    const { state, hasConflict } = isSameEdition
      ? merge(codec, standing.base, this.encode(this.state).bytes, loaded)
      : { state: loaded, hasConflict: false };
    this.owesCopy ||= hasConflict;
    this.state = state;
    this.stand(found, loaded.settled, false);
    this.onReplace?.();
  }

  private *draft({ state, bytes, losesData }: Encoded<T>, seen: Sight<T>): Steps<Draft<T>> {
    const edition = this.codec.editionOf(state.value);
    if (seen.data !== null && seen.bytes && seen.edition !== edition)
      return { bytes, edition, losesData: true };
    const patched = seen.patcher && (yield* seen.patcher.write(state.value));
    if (patched) return { bytes: patched, edition, patcher: seen.patcher, losesData };
    return { bytes, edition, losesData: losesData || !!seen.patcher?.keepsContent };
  }

  /** Nothing is remembered until the write has succeeded, so a failed one can be tried again. */
  private *write(
    item: StoredItem,
    draft: Draft<T>,
    old: Sight<T>,
    { base, isBehind }: Omit<Standing<T>, "seen">,
  ): Steps {
    const data = isSameData(draft.bytes, old.bytes)
      ? old.data
      : yield* this.packing.pack(draft.bytes, item.isHurried);
    const seen = { ...draft, data };
    if (data !== null && !isSameData(data, old.data)) {
      const copies = new Copies(item, this.codec.options);
      const isLost = draft.losesData || this.owesCopy || old.copy === "for now";
      const advice = old.edition !== draft.edition ? this.options.advice : undefined;
      if (old.copy === "for good") yield* copies.keepForGood(old.data!);
      this.doubtful = { seen, base, isBehind };
      try {
        yield* copies.replace(data, isLost && old.copy !== "for good" ? old.data : null, advice);
      } catch (failure) {
        // Once others have saved on top of the write, nothing would show that it took effect.
        yield* succeeds(this.read(item));
        throw failure;
      }
      this.owesCopy = false;
    }
    this.stand(seen, base, isBehind);
  }
}
