import { json } from "../archives/json/index.js";
import { ArchiveError, mismatch } from "../core/errors.js";
import { type FormatArchives, loadDocument, saveDocument } from "../core/format.js";
import { MemorySink, wholeInput } from "../core/io.js";
import type { TypeLike } from "../core/type.js";
import { beginEdit } from "../edit/session.js";
import { withDefaults } from "./defaults.js";
import type { PersistOptions } from "./options.js";
import { isInValue0, losesOnlyLayout, parseStrictly } from "./plain-text.js";
import { type Files, isSame } from "./storage.js";

// Patching is many times slower than saving. JSON that has only its layout to lose is patched just
// where a person may have laid it out: on several lines, and in no more bytes than this.
const LARGEST_LAYOUT = 1 << 14;

/** A loaded document. */
export interface Opened<T> {
  readonly value: T;
  /** Set if the document holds more than its value, such as comments: writes `next` into it. */
  readonly patch?: (next: T) => Uint8Array;
}

/** Turns a state into the bytes of a document, and back. */
export class Codec<T> {
  readonly format: FormatArchives<object, object>;
  readonly options: PersistOptions;

  constructor(
    readonly type: TypeLike<T>,
    key: string,
    files: Files | undefined,
    options: PersistOptions,
  ) {
    const format = (this.format = options.format ?? files?.formatOf(key) ?? json);
    if (typeof format.Input !== "function" || typeof format.Output !== "function")
      throw mismatch("a format such as json, or one from defineFormat", format, "misuse");
    const hasRoot = options.name !== undefined || options.inline !== undefined;
    const plain = format.name === "json" && (options.plain ?? !hasRoot);
    this.options = { deepGraphs: true, ...options, ...(plain && { plain }) };
  }

  encode(value: T): Uint8Array {
    const sink = new MemorySink();
    saveDocument(new this.format.Output(sink, this.options), value, this.type, this.options);
    return sink.bytes();
  }

  decode(bytes: Uint8Array, { Input } = this.format): T {
    return loadDocument(new Input(bytes, this.options), this.type, this.options);
  }

  /** What text lacks is taken from `initial()`, which gives the state of a first run. */
  open(bytes: Uint8Array, initial: () => T | undefined): Opened<T> {
    if (!this.format.isText) return { value: this.decode(bytes) };
    const filling = (): FormatArchives<object, object> => ({
      ...this.format,
      Input: withDefaults(this.format.Input, initial()),
    });
    const whole = unlessRefused(() => ({ value: this.decode(bytes) }));
    const opened = whole ?? { value: this.decode(bytes, filling()) };
    const again = unlessRefused(() => this.encode(opened.value));
    if (isSame(bytes, again)) return opened;

    const isJson = this.format.name === "json";
    const hasValue0 = (): boolean => Object.hasOwn(Object(parseStrictly(again)), "value0");
    // Every field would have taken its default.
    if (isJson && this.options.plain && isInValue0(bytes, this.options) && !hasValue0()) {
      const reason = "the state is inside value0, as saveFile writes it; set plain: false";
      throw new ArchiveError("malformed", reason);
    }
    const keepsLayout = bytes.length <= LARGEST_LAYOUT && bytes.includes(0x0a);
    if (!keepsLayout && isJson && losesOnlyLayout(bytes, again)) return opened;
    try {
      const options = { ...this.options, writesDefaults: true };
      const session = beginEdit(whole ? this.format : filling(), bytes, this.type, options);
      return { value: session.value, patch: (next) => wholeInput(session.finish(next)) };
    } catch (refusal) {
      // A user's format, for one, loads but cannot be edited.
      const patch = (): never => {
        throw refusal;
      };
      return { ...opened, patch };
    }
  }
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
