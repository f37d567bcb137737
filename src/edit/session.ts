// An edit from start to end. The file is loaded with a note of where each part came from; the value
// is saved before and after the change; and the difference is applied to the file's own text.
// Two rules decide the rest: a value that has not changed keeps its bytes (merge.ts), and what the
// file has beyond a value stays with that value, or the edit is refused (match.ts, doubts.ts).

import { defaultIndent } from "../archives/json/printer.js";
import { isPutOff } from "../archives/text/read/links.js";
import { indentUnit } from "../archives/text/write/output.js";
import { ArchiveError, mismatch, misuse, toArchiveError } from "../core/errors.js";
import { type FormatArchives, type RootOptions, loadDocument } from "../core/format.js";
import type { InputArchive } from "../core/input-archive.js";
import { isBytes } from "../core/io.js";
import type { LoadObserver } from "../core/observer.js";
import type { OutputOptions } from "../core/options.js";
import type { TypeLike } from "../core/type.js";
import { VERSION_TAG } from "../core/versions.js";
import { mendClassNames } from "./class-names.js";
import { Classes } from "./classes.js";
import { checkDeferred } from "./deferred.js";
import { Doubts } from "./doubts.js";
import { keep } from "./draft.js";
import { hasTags, identifyDynamic } from "./dynamic.js";
import { type EncodedText, encodedText } from "./encoding.js";
import { type GuessedLinks, link } from "./link.js";
import { Matcher } from "./match.js";
import { Drafter, type Reach, lacksField } from "./merge.js";
import { CLASS_ID, POINTER, type TextPart, type ValueNode, type Tree } from "./node.js";
import { IrregularNumbers } from "./numbers.js";
import { checkOrphans, sharedWithUndeclared } from "./orphans.js";
import { mendPointers, storedId } from "./pointers.js";
import { print } from "./print.js";
import { alteredAt, probeIn } from "./probe.js";
import { checkRoot } from "./root.js";
import { Saver, type RecordedSave } from "./saver.js";
import { type SyntaxName, scanFile } from "./scan.js";
import { styleOf } from "./style.js";
import { Trace } from "./trace.js";
import { mendVersions } from "./versions.js";

/** @internal The options of the format's two archives pass through as well. */
export interface SessionOptions extends RootOptions, OutputOptions {
  /** Writes the fields that the file lacks, even if they still have their defaults. */
  writesDefaults?: boolean;
  /** Makes an observer for each load, such as one that gives absent fields a value. */
  observe?: ((ar: InputArchive) => LoadObserver) | undefined;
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

const MAX_PROBES = 4;

type AnyFormat = FormatArchives<object, object>;

/** @internal Throws for a format that cannot be edited. */
export function syntaxOf(format: { readonly name: string }): SyntaxName {
  const name = format?.name;
  if (name === "json" || name === "xml" || name === "nameValue") return name;
  if (typeof name !== "string") throw mismatch("a format such as json", format, "misuse");
  throw misuse(`only json, xml and nameValue can be edited; load and save ${name} whole`);
}

/** An edit keeps over a kilobyte for each value, and a heap that runs out ends the process. */
function checkSize(count: number, { maxTextSize = 256 << 20 }: SessionOptions): void {
  const limit = Math.max(maxTextSize, 256 << 20) / 256;
  if (count <= limit) return;
  const reason = `cannot edit ${count} values, more than ${limit}; save the file whole, or set maxTextSize to 256 times their number`;
  throw new ArchiveError("limit", reason);
}

/** Our own recursion may run out of stack where that of the archives did not. */
function guarded<R>(run: () => R): R {
  try {
    return run();
  } catch (thrown) {
    throw thrown instanceof RangeError ? toArchiveError(thrown, "limit") : thrown;
  }
}

class Session<T> implements EditSession<T> {
  readonly value: T;
  private readonly syntax: SyntaxName;
  private readonly encoded: EncodedText;
  private readonly trace: Trace;
  private readonly file: Tree;
  private readonly saver: Saver<T>;
  private readonly before: RecordedSave;
  private readonly shared: ValueNode[];
  private readonly guessedLinks: GuessedLinks[];
  private readonly numbers: IrregularNumbers;
  /** For the saves and loads with which the edit compares values. */
  private readonly ownOptions: SessionOptions;
  /** The old objects that the last result lacks, or may lack. */
  private dropped = new Set<ValueNode>();

  constructor(
    private readonly format: AnyFormat,
    private readonly input: string | Uint8Array,
    private readonly type: TypeLike<T>,
    private readonly options: SessionOptions,
  ) {
    this.syntax = syntaxOf(format);
    if (typeof input !== "string" && !isBytes(input))
      throw mismatch("a string or a Uint8Array to edit", input, "misuse");
    const { syntax } = this;
    const ar = new format.Input(input as Uint8Array, options) as InputArchive;
    if (!ar.parsedTextAccess) throw misuse("only the library's own archives can be edited");
    checkSize(ar.parsedTextAccess.parsedDocumentView.size, options);
    this.encoded = encodedText(input, options.stringEncoding);
    this.file = scanFile(this.encoded.text, syntax);
    const trace = (this.trace = new Trace(ar, this.file.nodes, options.observe?.(ar)));
    ar.attachArchiveObserver(trace);
    this.value = loadDocument(ar, type, options);

    const deepGraphs = options.deepGraphs || trace.nodes.some((node) => isPutOff(storedId(node)));
    this.ownOptions = { ...options, deepGraphs, indent: 0, onProgress: undefined };
    this.saver = new Saver(
      format,
      syntax,
      this.encoded,
      type,
      this.ownOptions,
      hasTags(trace.nodes, syntax !== "json"),
    );
    this.numbers = new IrregularNumbers(trace.nodes);
    this.before = this.saver.snapshot(this.value);
    const upgraded = [...trace.versions]
      .filter(([key, stored]) => stored < this.before.versions.get(key)!)
      .map(([key]) => key);
    this.guessedLinks = link(this.before.nodes, trace.nodes, new Set(upgraded));
    identifyDynamic(this.before.nodes);
    this.shared = sharedWithUndeclared(this.before.nodes, trace.nodes);
  }

  finish(next: T, isOneStep = true): string | Uint8Array {
    return guarded(() => this.edited(next, isOneStep));
  }

  private edited(next: T, isOneStep: boolean): string | Uint8Array {
    const isFresh = next !== this.value;
    const after = this.saver.snapshot(next, isFresh ? [] : this.shared);
    identifyDynamic(after.nodes);
    const matcher = new Matcher(this.before.nodes, after.nodes, isFresh, isOneStep);
    if (isOneStep) this.dropped.clear();
    if (this.isUnchanged(after, matcher)) return this.input;
    checkRoot(this.before.nodes[0], this.options.name, this.syntax);
    matcher.run();
    const doubts = new Doubts(matcher, this.numbers);
    const dropped = doubts.dropped();
    // If this session refuses, one on the last text may drop them all the same.
    for (const old of dropped) this.dropped.add(old);
    doubts.checkDropped(this.dropped);
    const output = this.written(after, matcher, doubts);
    this.dropped = new Set(dropped);
    return output;
  }

  private written(after: RecordedSave, matcher: Matcher, doubts: Doubts): string | Uint8Array {
    checkOrphans(this.shared, this.before.nodes, after);
    doubts.checkCopies();
    doubts.checkTwins();
    doubts.checkFields();
    let probes = 0;
    // Each probe loads the whole file, so the first few stand for the rest.
    doubts.checkMirrored((first) => probes++ < MAX_PROBES && this.loadsElsewhere(first));
    // The load below exposes a wrong guess only if the unchanged values keep the text they had.
    const hasGuesses = this.guessedLinks.filter((links) => doubts.checkLinks(links)).length > 0;
    const reaches: Reach[] = hasGuesses ? ["values"] : ["values", "objects", "all"];
    checkDeferred(after.nodes);

    let expected: string | undefined;
    let cause: ArchiveError | undefined;
    for (const reach of reaches) {
      const text = this.merged(after, matcher, reach);
      const output = text === this.encoded.text ? this.input : this.encoded.restore(text);
      try {
        const loaded = this.resaved(output);
        if (loaded === after.text) return output;
        // A hook may alter what it loads. Then it is enough that a whole save would load the same.
        expected ??= this.resaved(after.output);
        if (loaded === expected) return output;
      } catch (thrown) {
        cause ??= toArchiveError(thrown);
      }
    }
    if (cause) {
      const reason = `cannot edit: the result would not load (${cause.message})`;
      throw new ArchiveError(cause.code, reason, { cause });
    }
    throw misuse(
      "cannot edit: the result would load as another value; check that hooks and schemas save the same each time, and load what they save",
    );
  }

  private isUnchanged(after: RecordedSave, matcher: Matcher): boolean {
    const { text, nodes } = this.before;
    if (after.text !== text || after.orphans) return false;
    if (this.options.writesDefaults && lacksField(nodes[0])) return false;
    if ([...this.dropped].some((old) => !matcher.survives(old))) return false;
    // Objects that are equal in what is declared may differ in what is not.
    return after.nodes.every(
      (node, at) => node.value === nodes[at].value || !matcher.existed(node),
    );
  }

  private merged(after: RecordedSave, { contents }: Matcher, reach: Reach): string {
    const { trace, file, options, syntax } = this;
    const writesDefaults = options.writesDefaults ?? false;
    const moved = this.numbers.displaced(this.before.nodes, after.nodes);
    const drafter = new Drafter(trace, contents, moved, {
      writesDefaults,
      reach,
      isJson: syntax === "json",
    });
    const root = drafter.merge(after.nodes[0]);
    const original = keep(file.nodes[0]);
    const pointers = file.nodes.filter((node) => node.isNamed(POINTER) || node.isNamed(CLASS_ID));
    // The last attempt leaves the ids as they are saved, which a hook that registers pointers relies on.
    if (pointers.some((node) => reach !== "all" || !node.isDeclared)) {
      mendPointers(root, original, after.orphans && drafter.merge(after.orphans));
      mendClassNames(root, original, after.nodes);
    }
    const current = new Map([...this.before.versions, ...after.versions]);
    const instances = [after.nodes, file.nodes].flatMap((nodes: TextPart[]) =>
      nodes.filter((node) => node.versionKey),
    );
    if (instances.length > 0 || file.nodes.some((node) => node.isNamed(VERSION_TAG)))
      mendVersions(
        root,
        new Classes(original, instances, trace.versions, current),
        !!options.tagsEveryInstance,
      );

    const { indent = syntax === "xml" || defaultIndent(options.plain) } = options;
    const unit = indent === true ? "\t" : indentUnit(indent || 0);
    return print(root, file, styleOf(this.encoded.text, file, syntax, unit));
  }

  /** Whether a change to the text of an old item shows in another item. */
  private loadsElsewhere(item: ValueNode): boolean {
    const probe = probeIn(item);
    if (!probe) return false;
    const { file, encoded, syntax } = this;
    const text = print(alteredAt(probe.source!), file, styleOf(encoded.text, file, syntax, ""));
    let value: T | undefined;
    try {
      value = this.loaded(encoded.restore(text));
      const { nodes, text: saved } = this.saver.snapshot(value);
      identifyDynamic(nodes);
      // An `encode` that undoes the reversal leaves the items without their objects.
      if (item.value !== undefined && nodes[item.rank]?.value === undefined) return true;
      return saved !== this.before.text && nodes[probe.rank]?.text === probe.text;
    } catch {
      // If the altered text does not load, nothing is learnt. A schema that reorders cannot save it.
      return value !== undefined;
    }
  }

  /** What the value in a text saves as. */
  private resaved(input: string | Uint8Array): string {
    return this.saver.save(this.loaded(input)).text;
  }

  private loaded(input: string | Uint8Array): T {
    const ar = new this.format.Input(input as Uint8Array, this.ownOptions) as InputArchive;
    const observer = this.options.observe?.(ar);
    if (observer) ar.attachArchiveObserver(observer);
    return loadDocument(ar, this.type, this.ownOptions);
  }
}

/** @internal Loads `input`, and remembers where each part of the value came from. */
export function beginEdit<T>(
  format: FormatArchives<never, never>,
  input: string | Uint8Array,
  type: TypeLike<T>,
  options: SessionOptions = {},
): EditSession<T> {
  const settings = { ...options };
  const begin = (text: string | Uint8Array): Session<T> =>
    guarded(() => new Session(format as AnyFormat, text, type, settings));
  const session = begin(input);
  let last = input;
  const finish = (next: T): string | Uint8Array => {
    try {
      return (last = session.finish(next, last === input));
    } catch (thrown) {
      if (last === input || !(thrown instanceof ArchiveError)) throw thrown;
      // Changes that are in doubt when taken together may be clear one at a time.
      return (last = begin(last).finish(next));
    }
  };
  return { value: session.value, finish };
}
