// Finds out what the data of a storage holds. Data that cannot be read is a result, not a failure.

import { type ArchiveError, toArchiveError } from "../core/errors.js";
import type { Codec, Loaded } from "./codec.js";
import { report } from "./options.js";
import { Patcher, importEdit } from "./patcher.js";
import type { Steps } from "./steps.js";
import type { Files, ItemData } from "./storage/contract.js";
import type { Packing } from "./storage/packing.js";

/** What the storage was seen to hold. With neither `bytes` nor `error`, that was nothing. */
export interface Sight<T> {
  readonly data: ItemData | null;
  /** The document, if it could be read. */
  readonly bytes?: Uint8Array | undefined;
  readonly error?: ArchiveError;
  /** The `version` of a zustand state; otherwise 0. */
  readonly edition?: number;
  /** Set if the text has more than an ordinary save would keep. */
  readonly patcher?: Patcher<T> | undefined;
  /** It is copied before it is replaced: for now if it was migrated, for good if it was not all read. */
  readonly copy?: "for now" | "for good" | undefined;
}

/** A sight with its state. */
export interface Found<T> extends Sight<T> {
  readonly loaded?: Loaded<T>;
}

export class Inspector<T> {
  /** `mayWait`: it may wait for the code for edits, although the storage is synchronous. */
  constructor(
    private readonly codec: Codec<T>,
    private readonly packing: Packing,
    private readonly files: Files | undefined,
    private readonly mayWait: boolean,
  ) {}

  /** As `inspect`, but loads the parts that fit, if `onUnreadable` asks for that. */
  salvage(data: ItemData | null): Steps<Found<T>> {
    return this.inspect(data, this.codec.options.onUnreadable === "salvage");
  }

  *inspect(data: ItemData | null, salvages = false): Steps<Found<T>> {
    if (data === null) return { data };
    const { codec, files, mayWait } = this;
    try {
      const bytes = yield* this.packing.unpack(data);
      let loaded = codec.load(bytes, salvages);
      const patcher = loaded.surplus && new Patcher(codec, files, bytes, loaded);
      if (patcher && !mayWait) void importEdit(files);
      const session = mayWait && patcher && (yield* patcher.begin());
      if (session) loaded = codec.withValue(loaded, session.value);
      for (const misfit of loaded.misfits ?? []) report(codec.options, misfit);
      const copy = loaded.misfits ? "for good" : loaded.isMigrated ? "for now" : undefined;
      return { data, bytes, loaded, patcher, copy, edition: codec.editionOf(loaded.value) };
    } catch (thrown) {
      return { data, error: toArchiveError(thrown), copy: "for good" };
    }
  }
}
