// An edit from start to end. The file is loaded with a note of where each part came from; the value
// is saved before and after the change; and the difference is applied to the file's own text.

import type { JSONInputArchive } from "../archives/json/input.js";
import type { JSONOutputArchive } from "../archives/json/output.js";
import { StringSink } from "../archives/text/write/string-sink.js";
import { ArchiveError, mismatch, misuse, toArchiveError } from "../core/errors.js";
import {
  type FormatArchives,
  type RootOptions,
  loadDocument,
  saveDocument,
} from "../core/format.js";
import { MemorySink, type Sink, isBytes } from "../core/io.js";
import type { OutputOptions } from "../core/options.js";
import type { OutputArchive } from "../core/output-archive.js";
import type { TypeLike } from "../core/type.js";
import { fromCodes } from "../core/utf8.js";
import { mendClassNames } from "./class-names.js";
import { Classes } from "./classes.js";
import { type Draft, keep } from "./draft.js";
import { type Encoded, encodedText } from "./encoding.js";
import { link } from "./link.js";
import { Matcher } from "./match.js";
import { Merger } from "./merge.js";
import { CLASS_ID, POINTER, type Saved, type Tree, isBookkeeping } from "./node.js";
import { isPutOff, mendPointers, storedId } from "./pointers.js";
import { print } from "./print.js";
import { recording, resolvePointers } from "./record.js";
import { type Syntax, scan } from "./scan.js";
import { styleOf } from "./style.js";
import { Trace, tracing } from "./trace.js";
import { mendVersions } from "./versions.js";

/** @internal The options of the format's two archives pass through as well. */
export interface SessionOptions extends RootOptions, OutputOptions {
  /** Writes the fields that the file lacks, even if they still have their defaults. */
  writesDefaults?: boolean;
  plain?: boolean;
  maxTextSize?: number;
  indent?: number | string | boolean;
}

/** @internal */
export interface EditSession<T> {
  readonly value: T;
  /** The input with the changes that make it `next`; the input itself if there are none. */
  finish(next: T): string | Uint8Array;
}

interface Snapshot {
  readonly text: string;
  readonly nodes: Saved[];
  readonly versions: ReadonlyMap<object, number>;
}

type AnyFormat = FormatArchives<object, object>;

const subclasses = /* @__PURE__ */ new WeakMap<object, unknown>();

function subclass<Base extends object, Made>(base: Base, make: (base: Base) => Made): Made {
  if (!subclasses.has(base)) subclasses.set(base, make(base));
  return subclasses.get(base) as Made;
}

/** @internal Throws for a format that cannot be edited. */
export function syntaxOf({ name }: { readonly name: string }): Syntax {
  if (name === "json" || name === "xml" || name === "nameValue") return name;
  throw misuse(`only json, xml and nameValue can be edited; load and save ${name} whole`);
}

class Session<T> implements EditSession<T> {
  readonly value: T;
  private readonly syntax: Syntax;
  private readonly encoded: Encoded;
  private readonly trace = new Trace();
  private readonly file: Tree;
  private readonly before: Snapshot;
  private readonly saveOptions: SessionOptions;

  constructor(
    private readonly format: AnyFormat,
    private readonly input: string | Uint8Array,
    private readonly type: TypeLike<T>,
    private readonly options: SessionOptions,
  ) {
    this.syntax = syntaxOf(format);
    if (typeof input !== "string" && !isBytes(input))
      throw mismatch("a string or a Uint8Array to edit", input, "misuse");
    const { trace } = this;
    const Tracer = subclass(format.Input as typeof JSONInputArchive, tracing);
    const ar = new Tracer(input, options);
    this.encoded = encodedText(input, options.stringEncoding);
    this.file = scan(this.encoded.text, this.syntax, trace.nodes);
    ar.follow(trace);
    this.value = loadDocument(ar, type, options);
    trace.versions.onInstance = undefined;

    const deepGraphs = options.deepGraphs || trace.nodes.some((node) => isPutOff(storedId(node)));
    this.saveOptions = {
      ...options,
      deepGraphs,
      indent: "\t",
      onProgress: undefined,
      maxTextSize: Infinity,
    };
    this.before = this.snapshot(this.value);
    const upgraded = [...trace.versions]
      .filter(([key, stored]) => stored < this.before.versions.get(key)!)
      .map(([key]) => key);
    link(this.before.nodes, trace.nodes, new Set(upgraded));
  }

  finish(next: T): string | Uint8Array {
    try {
      return this.edited(next);
    } catch (thrown) {
      throw toArchiveError(thrown, "limit");
    }
  }

  private edited(next: T): string | Uint8Array {
    const after = this.snapshot(next);
    const matcher = new Matcher(this.before.nodes, after.nodes, next !== this.value);
    if (this.isUnchanged(after, matcher)) return this.input;
    matcher.run();

    let expected: string | undefined;
    let cause: unknown;
    // Hooks that load one thing and save another can mislead the first, most sparing attempt.
    for (const isExact of [false, true]) {
      const text = this.merged(after, matcher, isExact);
      const output = text === this.encoded.text ? this.input : this.encoded.restore(text);
      try {
        const loaded = this.resaved(output);
        if (loaded === after.text) return output;
        // A hook may alter what it loads; then an edit can only be as good as a save.
        expected ??= this.resaved(this.save(next, this.format.Output).output);
        if (loaded === expected) return output;
      } catch (thrown) {
        cause ??= thrown;
      }
    }
    const outcome = cause
      ? `would not load (${(cause as Error).message})`
      : "would load as another value";
    const reason = `cannot edit: the result ${outcome}; declare more of the file, or save it whole`;
    throw new ArchiveError(
      (cause as ArchiveError)?.code ?? "misuse",
      reason,
      cause ? { cause } : {},
    );
  }

  private isUnchanged(after: Snapshot, matcher: Matcher): boolean {
    const { text, nodes } = this.before;
    if (after.text !== text) return false;
    if (this.options.writesDefaults && nodes.some((node) => !node.source && !isBookkeeping(node)))
      return false;
    // Objects that are equal in what is declared may differ in what is not.
    return after.nodes.every(
      (node, at) => node.value === nodes[at].value || !matcher.existed(node),
    );
  }

  private merged(after: Snapshot, matcher: Matcher, isExact: boolean): string {
    const { trace, file, options, syntax } = this;
    const { contents } = matcher;
    const writesDefaults = options.writesDefaults ?? false;
    const root: Draft = new Merger(trace, contents, { writesDefaults, isExact }).draft(
      after.nodes[0],
    );
    const original = keep(file.nodes[0]);
    const hasUndeclaredIds = file.nodes.some(
      ({ name, isDeclared }) => !isDeclared && (name === POINTER || name === CLASS_ID),
    );
    // A hook that registers pointers itself relies on the ids that the archive gives.
    if (!isExact || hasUndeclaredIds) {
      const isReplacement = (data: Saved): boolean =>
        !matcher.isFresh &&
        !data.isScalar &&
        data.value !== data.before!.value &&
        contents.of(data) !== contents.of(data.before!);
      mendPointers(root, original, isReplacement);
      mendClassNames(root, original, after.nodes);
    }
    const current = new Map([...this.before.versions, ...after.versions]);
    mendVersions(root, new Classes(original, [file.nodes, after.nodes], trace.versions, current));

    const { indent = syntax === "xml" || (options.plain ? 2 : 4) } = options;
    const unit = typeof indent === "string" ? indent : indent === true ? "\t" : " ".repeat(+indent);
    return print(root, file, styleOf(this.encoded.text, file, syntax, unit));
  }

  private snapshot(value: T): Snapshot {
    const Recorder = subclass(this.format.Output as typeof JSONOutputArchive, recording);
    const { ar, text } = this.save(value, Recorder);
    const { nodes, knownVersions: versions } = ar;
    versions.onInstance = undefined;
    scan(text, this.syntax, nodes);
    resolvePointers(nodes);
    return { text, nodes, versions };
  }

  /** `text` is in the encoding of the file, and `output` is for loading. */
  private save<A extends OutputArchive<unknown>>(
    value: T,
    Output: new (sink: Sink, options: object) => A,
  ): { ar: A; text: string; output: string | Uint8Array } {
    const { adopt } = this.encoded;
    const sink = adopt ? new StringSink() : new MemorySink();
    const ar = new Output(sink, this.saveOptions);
    saveDocument(ar, value, this.type, this.saveOptions);
    const output = sink instanceof StringSink ? sink.text : sink.bytes();
    return { ar, output, text: typeof output === "string" ? adopt!(output) : fromCodes(output) };
  }

  /** What the value in a text saves as. */
  private resaved(input: string | Uint8Array): string {
    const ar = new this.format.Input(input as Uint8Array, this.saveOptions);
    return this.save(loadDocument(ar, this.type, this.saveOptions), this.format.Output).text;
  }
}

/** @internal Loads `input`, and remembers where each part of the value came from. */
export function beginEdit<T>(
  format: FormatArchives<never, never>,
  input: string | Uint8Array,
  type: TypeLike<T>,
  options: SessionOptions = {},
): EditSession<T> {
  try {
    return new Session(format as AnyFormat, input, type, { ...options });
  } catch (thrown) {
    throw toArchiveError(thrown, "limit");
  }
}
