// JSON's values in a text archive that cannot tell them apart, such as XML. Each is a node with one
// child that is named for its kind, after a `key` if it is a member of an object.

import { mismatch } from "../../core/errors.js";
import type { InputArchive } from "../../core/input-archive.js";
import type { ParsedKind } from "../../core/parsed.js";
import type { NumberKind } from "../../core/number-kind.js";
import type { OutputArchive } from "../../core/output-archive.js";
import type { UnknownType } from "../../core/type.js";

/** The part of a JSON archive that a dynamic value is saved through. */
export interface TreeOutput extends Pick<
  OutputArchive,
  "setNextName" | "finishNode" | "writeSize" | "writeNull" | "writeBool" | "writeFloat"
> {
  startNode(kind: "object" | "array"): void;
  writeString(value: string): void;
  writeBytes(bytes: Uint8Array, width: 1): void;
  write(name: null, value: unknown, type: UnknownType): void;
}

/** The part of a JSON archive that a dynamic value is loaded through. */
export interface TreeInput extends Pick<
  InputArchive,
  | "setNextName"
  | "nextRecordKey"
  | "peekParsedKind"
  | "startNode"
  | "finishNode"
  | "readNull"
  | "readBool"
> {
  readSize(minBytes: 0): number;
  readFloat(kind: NumberKind): number;
  readString(): string;
  readBytes(size: null, width: 1): Uint8Array;
  read(name: null, type: UnknownType): unknown;
}

export class ElementOutput implements TreeOutput {
  private key: string | undefined = undefined;

  constructor(private readonly ar: OutputArchive) {}

  setNextName(name: string): void {
    this.key = name;
  }

  startNode(kind: string): void {
    this.begin(kind).startNode(kind);
  }

  finishNode(): void {
    this.ar.finishNode();
    this.ar.finishNode();
  }

  writeSize(size: number): void {
    this.ar.writeSize(size);
  }

  writeNull(): void {
    this.startNode("null");
    this.finishNode();
  }

  writeBool(value: boolean): void {
    this.begin("boolean").writeBool(value);
    this.ar.finishNode();
  }

  writeFloat(value: number, kind: NumberKind): void {
    this.begin("number").writeFloat(value, kind);
    this.ar.finishNode();
  }

  writeString(value: string): void {
    this.begin("string").writeString(value);
    this.ar.finishNode();
  }

  writeBytes(bytes: Uint8Array): void {
    this.begin("bytes").writeBytes(bytes, 1);
    this.ar.finishNode();
  }

  write(_name: null, value: unknown, type: UnknownType): void {
    this.begin("pointer").write(null, value, type);
    this.ar.finishNode();
  }

  private begin(kind: string): OutputArchive {
    const { ar, key } = this;
    ar.startNode("dynamic");
    if (key !== undefined) {
      ar.setNextName("key");
      ar.writeString(key);
    }
    this.key = undefined;
    ar.setNextName(kind);
    return ar;
  }
}

const STORED_KINDS: readonly ParsedKind[] = [
  "object",
  "array",
  "string",
  "number",
  "boolean",
  "null",
];

export class ElementInput implements TreeInput {
  /** The node of the next value has been entered, for its key or its kind. */
  private isEntered = false;
  private kind: ParsedKind = "null";

  constructor(private readonly ar: InputArchive) {}

  setNextName(): void {}

  nextRecordKey(): string | null {
    if (!this.ar.has(null)) return null;
    this.enter().setNextName("key");
    return this.ar.readString();
  }

  peekParsedKind(): ParsedKind {
    const ar = this.enter();
    const name = ar.getNodeName();
    const kind =
      STORED_KINDS.find((each) => each === name) ?? STORED_KINDS.find((each) => ar.has(each));
    if (!kind) throw mismatch(`one of ${STORED_KINDS.join(", ")}`, name ?? undefined);
    return (this.kind = kind);
  }

  startNode(): void {
    this.begin(this.kind).startNode();
  }

  finishNode(): void {
    this.ar.finishNode();
    this.ar.finishNode();
  }

  readSize(): number {
    // An item takes some input, which lets the archive refuse a false size.
    return this.ar.readSize(1);
  }

  readNull(): boolean {
    this.startNode();
    this.finishNode();
    return true;
  }

  readBool(): boolean {
    return this.end(this.begin("boolean").readBool());
  }

  readFloat(kind: NumberKind): number {
    return this.end(this.begin("number").readFloat(kind));
  }

  readString(): string {
    return this.end(this.begin("string").readString());
  }

  readBytes(): Uint8Array {
    return this.end(this.begin("bytes").readBytes(null, 1));
  }

  read(_name: null, type: UnknownType): unknown {
    return this.end(this.begin("pointer").read(null, type));
  }

  private enter(): InputArchive {
    if (!this.isEntered) this.ar.startNode();
    this.isEntered = true;
    return this.ar;
  }

  private begin(kind: string): InputArchive {
    this.enter().setNextName(kind);
    this.isEntered = false;
    return this.ar;
  }

  private end<T>(value: T): T {
    this.ar.finishNode();
    return value;
  }
}
