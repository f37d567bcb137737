// One load and one save: between a state and the bytes of its document.

import { jsonArchives } from "../archives/json/archives.js";
import { JSONInputArchive } from "../archives/json/input.js";
import { KeepingOutputArchive } from "../archives/json/keeping-output.js";
import { JSONOutputArchive } from "../archives/json/output.js";
import { resolved } from "../core/description.js";
import { ArchiveError, mismatch } from "../core/errors.js";
import {
  type FormatArchives,
  decodeBytes,
  encodeBytes,
  loadDocument,
  saveDocument,
  tunedOf,
} from "../core/format.js";
import type { InputArchive } from "../core/input-archive.js";
import { MemorySink } from "../core/io.js";
import type { LoadObserver } from "../core/observer.js";
import type { ParsedDocument } from "../core/parsed.js";
import type { Type } from "../core/type.js";
import { Defaults } from "./load/defaults.js";
import { Findings } from "./load/findings.js";
import { hasOurLayout, mayHaveLayout } from "./load/layout.js";
import { Salvage } from "./load/salvage.js";
import { UnknownKeys } from "./load/unknown-keys.js";
import { fillBlanks, markBlanks } from "./load/untyped-root.js";
import type { PersistOptions } from "./options.js";
import { type Files, isSameData } from "./storage/contract.js";

/** A value, with the keys that were stored beside its fields. */
export interface State<T> {
  readonly value: T;
  readonly unknown: UnknownKeys;
}

/** A loaded document. */
export interface Loaded<T> extends State<T> {
  /** Bytes that load as the same state, with no migration and no default. */
  readonly settled: Uint8Array;
  readonly isMigrated?: boolean;
  /** What the text has that an ordinary save would lose: only a layout, or content such as comments. */
  readonly surplus?: "layout" | "content" | undefined;
  /** What gave the fields that the text lacks their defaults, for a second load of it. */
  readonly filling?: ((ar: InputArchive) => LoadObserver) | undefined;
  /** Set if it was salvaged: why each part was left out. */
  readonly misfits?: readonly ArchiveError[];
}

/** The result, or `undefined` after an `ArchiveError`. */
export function unlessRefused<R>(operation: () => R): R | undefined {
  try {
    return operation();
  } catch (thrown) {
    if (thrown instanceof ArchiveError) return undefined;
    throw thrown;
  }
}

export function stateOf<T>(value: T): State<T> {
  return { value, unknown: new UnknownKeys() };
}

/** The errors of documents that a newer release has saved. */
export const FROM_NEWER_RELEASE = /* @__PURE__ */ new WeakSet<object>();

export class Codec<T> {
  readonly format: FormatArchives<object, object>;
  readonly options: PersistOptions;
  /** Unknown keys are written back by the JSON archive. In other text, an edit keeps them. */
  private readonly keepsKeys: boolean;

  /** `initial` gives the state of a first run, if that is known. */
  constructor(
    readonly type: Type<T>,
    readonly initial: () => T | undefined,
    key: string,
    files: Files | undefined,
    options: PersistOptions,
  ) {
    const format = (this.format = options.format ?? files?.formatOf(key) ?? jsonArchives);
    if (typeof format.Input !== "function" || typeof format.Output !== "function")
      throw mismatch("a format such as json, or one from defineFormat", format, "misuse");
    const hasRoot = options.name !== undefined || options.inline !== undefined;
    const plain = format.name === "json" && (options.plain ?? !hasRoot);
    this.options = {
      deepGraphs: true,
      ...options,
      ...(plain && { plain, tagsEveryInstance: true }),
    };
    this.keepsKeys =
      format.name === "json" &&
      format.Output === JSONOutputArchive &&
      format.Input === JSONInputArchive &&
      options.stringEncoding === undefined;
  }

  /** The same states as plain JSON on one line, whatever this one's format. */
  asPlainJson(): Codec<T> {
    const { userData, maxDepth, generateCode, loneSurrogates } = this.options;
    const own = { plain: true, indent: 0, maxTextSize: Infinity, tagsEveryInstance: true };
    const options = { userData, maxDepth, generateCode, loneSurrogates, deepGraphs: true, ...own };
    return Object.assign(Object.create(this), { format: jsonArchives, options, keepsKeys: true });
  }

  /** The `version` of a zustand state. States of different editions are never merged. */
  editionOf(_value: T): number {
    return 0;
  }

  /** Also says whether an unknown key is missing from the bytes. */
  save({ value, unknown }: State<T>): [bytes: Uint8Array, hasLostKeys: boolean] {
    const saved = this.toSaved(value);
    if (unknown.isEmpty) return [encodeBytes(this.format, saved, this.type, this.options), false];
    return unknown.saving(value, () => this.saveKeeping(saved, unknown));
  }

  /** A copy that shares nothing with the value. */
  copy(value: T): T {
    const { format, type, options } = this;
    return decodeBytes(format, encodeBytes(format, value, type, options), type, options);
  }

  /**
   * Text that lacks a field is loaded again with defaults. They cannot be offered at once, since a
   * hook may catch that a field is missing, and load an older one in its place.
   */
  load(bytes: Uint8Array, salvages = false): Loaded<T> {
    const { format, type, options } = this;
    const value = mayHaveLayout(bytes)
      ? undefined
      : tunedOf(format)?.load(bytes, type, options, true);
    if (value !== undefined) {
      const isFilled = this.afterLoad(value);
      return { ...stateOf(value), settled: (isFilled && this.resave(stateOf(value))) || bytes };
    }
    if (!format.isText) return this.loadWith(bytes, undefined);
    const loaded = unlessRefused(() => this.loadWith(bytes, undefined));
    if (loaded) return loaded;
    try {
      return this.loadWith(bytes, Defaults);
    } catch (error) {
      if (!salvages || (error as ArchiveError).code === "misuse") throw error;
      const salvaged = unlessRefused(() => this.loadWith(bytes, Salvage));
      if (salvaged && this.resave(salvaged)) return salvaged;
      throw error;
    }
  }

  /** The same document, with its value from a second load. */
  withValue(loaded: Loaded<T>, value: T): Loaded<T> {
    this.afterLoad(value);
    const settled = this.resave({ value, unknown: loaded.unknown }) ?? loaded.settled;
    return { ...loaded, value, settled };
  }

  /** Whether loading these bytes makes up values, such as random ids, that differ each time. */
  makesUpValues(bytes: Uint8Array, loaded: Loaded<T>): boolean {
    const { settled } = loaded;
    if (isSameData(bytes, settled) || isSameData(this.load(bytes).settled, settled)) return false;
    // If not, it is saving that makes them up, as a hook does that stamps the time.
    return isSameData(this.resave(loaded), settled);
  }

  /** What is saved for a value. */
  toSaved(value: T): T {
    if (resolved(this.type).description.kind !== "dynamic") return value;
    return markBlanks(value, this.initial, (state) => this.asPlainJson().copy(state), false);
  }

  /** Completes a value that has been loaded, and says whether it gained a field. */
  afterLoad(value: T): boolean {
    return resolved(this.type).description.kind === "dynamic" && fillBlanks(value, this.initial);
  }

  private loadWith(bytes: Uint8Array, Filler: typeof Defaults | undefined): Loaded<T> {
    const { format, type, options } = this;
    const ar = new format.Input(bytes, options) as InputArchive;
    if (Filler === Salvage && !ar.parsedTextAccess)
      throw mismatch("a built-in format", format.name);
    const document = ar.parsedTextAccess?.parsedDocumentView;
    const findings = new Findings(ar, this.keepsKeys);
    const filler = Filler && new Filler(ar, this.initial(), findings);
    ar.attachArchiveObserver(filler ?? findings);
    let value: T;
    try {
      value = loadDocument(ar, type, options);
    } catch (error) {
      if (findings.isNewer && (error as ArchiveError).code === "version")
        FROM_NEWER_RELEASE.add(error as object);
      throw error;
    }
    const isFilled = this.afterLoad(value) || filler !== undefined;
    const { unknown, isMigrated } = findings;
    const isExact = !format.isText || (!!document && findings.isAllOf(document, value));
    const isAsSaved = format.isText
      ? isExact && !isFilled && !findings.mayHaveAdded && !mayHaveLayout(bytes)
      : !isMigrated;
    const saved = isAsSaved ? bytes : this.resave({ value, unknown });
    if (document) this.checkRoot(document, value);

    const loaded = { value, unknown, isMigrated, settled: saved ?? bytes };
    if (filler instanceof Salvage) return { ...loaded, misfits: filler.misfits };
    if (!format.isText || isSameData(bytes, saved)) return loaded;
    const filling =
      filler && ((ar: InputArchive): LoadObserver => new Defaults(ar, this.initial()));
    if (!isExact) return { ...loaded, surplus: "content", filling };
    const hasLayout =
      mayHaveLayout(bytes) &&
      !hasOurLayout(bytes, document!.root, isMigrated ? undefined : saved, options);
    return hasLayout ? { ...loaded, surplus: "layout", filling } : loaded;
  }

  /** Every field would take its default from what `saveFile` wrote, which is no plain JSON. */
  private checkRoot({ root }: ParsedDocument, value: T): void {
    if (!this.options.plain || root.kind !== "object") return;
    const [first, second] = root.children();
    if (second || first?.name() !== "value0") return;
    const own = this.resave(stateOf(value));
    if (own && new JSONInputArchive(own, this.options).parsedDocumentView.root.child("value0"))
      return;
    const reason = "the state is inside value0, as saveFile writes it; set plain: false";
    throw new ArchiveError("malformed", reason);
  }

  private resave(state: State<T>): Uint8Array | undefined {
    return unlessRefused(() => this.save(state)[0]);
  }

  private saveKeeping(value: T, unknown: UnknownKeys): Uint8Array {
    const sink = new MemorySink();
    const ar = new KeepingOutputArchive(sink, this.options);
    ar.attachArchiveObserver({
      object: (object, owner) => ar.keep(unknown.of(object, owner), owner),
    });
    saveDocument(ar, value, this.type, this.options);
    for (const [owner, name] of ar.clashes) unknown.markAsOwn(owner, name);
    return ar.clashes.length > 0 ? this.saveKeeping(value, unknown) : sink.bytes();
  }
}
