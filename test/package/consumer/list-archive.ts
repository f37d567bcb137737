// A user's own format: the values as a flat list.

import { InputArchive, OutputArchive } from "cereal-ts";

export class ListOutputArchive extends OutputArchive<ListOutputArchive> {
  readonly isText = false;
  readonly list: unknown[] = [];

  constructor() {
    super(null);
  }

  protected openNode() {}

  protected closeNode() {}

  writeBool(value: boolean) {
    this.list.push(value);
  }

  writeInt(value: number) {
    this.list.push(value);
  }

  writeBigInt(value: bigint) {
    this.list.push(value);
  }

  writeFloat(value: number) {
    this.list.push(value);
  }

  writeString(value: string) {
    this.list.push(value);
  }

  writeBytes(bytes: Uint8Array) {
    this.list.push(bytes.slice());
  }

  writeSize(size: number) {
    this.list.push(size);
  }
}

export class ListInputArchive extends InputArchive<ListInputArchive> {
  readonly isText = false;

  constructor(readonly list: unknown[]) {
    super();
  }

  protected openNode() {}

  protected closeNode() {}

  has() {
    return true;
  }

  getNodeName() {
    return null;
  }

  readBool() {
    return this.list.shift() as boolean;
  }

  readInt() {
    return this.list.shift() as number;
  }

  readBigInt() {
    return this.list.shift() as bigint;
  }

  readFloat() {
    return this.list.shift() as number;
  }

  readString() {
    return this.list.shift() as string;
  }

  readBytes() {
    return this.list.shift() as Uint8Array;
  }

  readSize() {
    return this.list.shift() as number;
  }
}
