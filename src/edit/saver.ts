// Saves values for an edit: in the encoding of the file, and as trees.

import type { JSONOutputArchive } from "../archives/json/output.js";
import { StringSink } from "../archives/text/write/string-sink.js";
import { isObject } from "../core/errors.js";
import { type FormatArchives, type RootOptions, saveDocument } from "../core/format.js";
import { MemorySink, type Sink } from "../core/io.js";
import type { OutputOptions } from "../core/options.js";
import type { TypeLike, UnknownType } from "../core/type.js";
import { fromCodes } from "../core/utf8.js";
import type { Encoded } from "./encoding.js";
import { POINTER, type ValueNode } from "./node.js";
import { type Recorder, recording, resolvePointers } from "./record.js";
import { type Syntax, scanSaved } from "./scan.js";
import { subclassOf } from "./trace.js";

interface Written {
  /** In the encoding of the file. */
  readonly text: string;
  /** The same, for loading. */
  readonly output: string | Uint8Array;
}

export interface Snapshot extends Written {
  /** Those of the value, then those of the orphans. */
  readonly nodes: ValueNode[];
  readonly versions: ReadonlyMap<object, number>;
  /** Holds the objects that the value has let go of, and that undeclared pointers still point to. */
  readonly orphans: ValueNode | undefined;
}

/** The outermost node of the pointer that holds `data`, which knows the pointer's type. */
function pointerAround(data: ValueNode): ValueNode {
  let node = data.parent!;
  while (node.typeName === POINTER || node.typeName === "locked_ptr") node = node.parent!;
  return node;
}

export class Saver<T> {
  constructor(
    private readonly format: FormatArchives<object, object>,
    private readonly syntax: Syntax,
    private readonly encoded: Encoded,
    private readonly type: TypeLike<T>,
    private readonly options: OutputOptions & RootOptions,
    /** The file has tags of `t.dynamic`, so it may gain those for shared objects. */
    private readonly hasTags: boolean,
  ) {}

  save(value: T): Written {
    const { format, type, options } = this;
    return this.run((sink) => saveDocument(new format.Output(sink, options), value, type, options));
  }

  /** `shared` is the old data of pointers whose objects must be saved even if `value` lacks them. */
  snapshot(value: T, shared: readonly ValueNode[] = []): Snapshot {
    const { type, options } = this;
    const record = (copiesShared: boolean) =>
      this.record(options, (ar) =>
        saveDocument(Object.assign(ar, { copiesShared }), value, type, options),
      );
    let recorded = record(false);
    if (!this.hasTags && recorded.text.includes("~ref")) recorded = record(true);
    const { ar, text, output } = recorded;
    const lost = shared.filter(
      (data) =>
        isObject(data.value) &&
        !ar.knownIdentities.pointer.has(data.value) &&
        pointerAround(data).type,
    );
    const rest = lost.length > 0 ? this.recordOrphans(lost, ar) : [];
    const nodes = ar.nodes.concat(rest);
    resolvePointers(nodes);
    ar.knownVersions.onInstance = undefined;
    return { text, output, nodes, versions: ar.knownVersions, orphans: rest[0] };
  }

  private recordOrphans(lost: readonly ValueNode[], main: Recorder): ValueNode[] {
    const options = { ...this.options, inline: true };
    return this.record(options, (ar) => {
      ar.identities = main.knownIdentities;
      for (const [key, version] of main.knownVersions) ar.knownVersions.set(key, version);
      ar.startNode();
      for (const data of lost) ar.save(null, data.value, pointerAround(data).type as UnknownType);
      ar.finishNode();
      ar.serializeDeferments();
      ar.close();
      for (const [key, version] of ar.knownVersions) main.knownVersions.set(key, version);
    }).ar.nodes;
  }

  private record(options: object, use: (ar: Recorder) => void): Written & { ar: Recorder } {
    const Recording = subclassOf(this.format.Output as typeof JSONOutputArchive, recording);
    let ar!: Recorder;
    const { text, output } = this.run((sink) => use((ar = new Recording(sink, options))));
    scanSaved(text, this.syntax, ar.nodes);
    return { ar, text, output };
  }

  private run(save: (sink: Sink) => void): Written {
    const { adopt } = this.encoded;
    const sink = adopt ? new StringSink() : new MemorySink();
    save(sink);
    const output = sink instanceof StringSink ? sink.text : sink.bytes();
    return { output, text: typeof output === "string" ? adopt!(output) : fromCodes(output) };
  }
}
