// Saves values for an edit: in the encoding of the file, and as trees.

import { StringSink } from "../archives/text/write/string-sink.js";
import { isObject } from "../core/errors.js";
import { type FormatArchives, type RootOptions, saveDocument } from "../core/format.js";
import type { Identities, SavedIds } from "../core/identity.js";
import { MemorySink, type Sink } from "../core/io.js";
import type { OutputOptions } from "../core/options.js";
import type { OutputArchive } from "../core/output-archive.js";
import type { TypeLike, UnknownType } from "../core/type.js";
import { type EncodedText, ofBytes } from "./encoding.js";
import { LOCKED, POINTER, type ValueNode } from "./node.js";
import { Recorder, resolvePointers } from "./record.js";
import { type SyntaxName, scanSaved } from "./scan.js";

interface Written {
  /** In the encoding of the file. */
  readonly text: string;
  /** The same, for loading. */
  readonly output: string | Uint8Array;
}

interface Recorded extends Written {
  readonly recorder: Recorder;
  /** What the archive has seen, which it lets go of when it closes. */
  readonly identities: Identities<SavedIds>;
}

export interface RecordedSave extends Written {
  /** Those of the value, then those of the orphans. */
  readonly nodes: ValueNode[];
  readonly versions: ReadonlyMap<object, number>;
  /** Holds the objects that the value has let go of, and that undeclared pointers still point to. */
  readonly orphans: ValueNode | undefined;
}

/** The outermost node of the pointer that holds `data`, which knows the pointer's type. */
function pointerAround(data: ValueNode): ValueNode {
  let node = data.parent!;
  while (node.typeName === POINTER || node.typeName === LOCKED) node = node.parent!;
  return node;
}

export class Saver<T> {
  constructor(
    private readonly format: FormatArchives<object, object>,
    private readonly syntax: SyntaxName,
    private readonly encoded: EncodedText,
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
  snapshot(value: T, shared: readonly ValueNode[] = []): RecordedSave {
    const { type, options } = this;
    const record = (copiesShared: boolean): Recorded =>
      this.record(options, copiesShared, (ar) => saveDocument(ar, value, type, options));
    let recorded = record(false);
    if (!this.hasTags && recorded.text.includes("~ref")) recorded = record(true);
    const { recorder, identities, text, output } = recorded;
    const lost = shared.filter(
      (data) =>
        isObject(data.value) && !identities.pointer.has(data.value) && pointerAround(data).type,
    );
    const rest = lost.length > 0 ? this.recordOrphans(lost, recorded) : [];
    const nodes = recorder.nodes.concat(rest);
    resolvePointers(nodes);
    return { text, output, nodes, versions: recorder.versions, orphans: rest[0] };
  }

  /** Goes on from the main save, with its ids and versions. */
  private recordOrphans(lost: readonly ValueNode[], main: Recorded): ValueNode[] {
    const { recorder } = this.record({ ...this.options, inline: true }, false, (ar) => {
      ar.identities = main.identities;
      ar.versions = main.recorder.versions;
      ar.startNode();
      for (const data of lost) ar.save(null, data.value, pointerAround(data).type as UnknownType);
      ar.finishNode();
      ar.serializeDeferments();
      ar.close();
    });
    return recorder.nodes;
  }

  private record(
    options: object,
    copiesShared: boolean,
    use: (ar: OutputArchive) => void,
  ): Recorded {
    let recorder!: Recorder;
    let identities!: Identities<SavedIds>;
    const written = this.run((sink) => {
      const ar = new this.format.Output(sink, options) as OutputArchive;
      ar.attachArchiveObserver((recorder = new Recorder(ar, copiesShared)));
      identities = ar.seen();
      use(ar);
    });
    scanSaved(written.text, this.syntax, recorder.nodes);
    return { ...written, recorder, identities };
  }

  private run(save: (sink: Sink) => void): Written {
    const { adopt } = this.encoded;
    const sink = adopt ? new StringSink() : new MemorySink();
    save(sink);
    const output = sink instanceof StringSink ? sink.text : sink.bytes();
    return { output, text: typeof output === "string" ? adopt!(output) : ofBytes(output) };
  }
}
