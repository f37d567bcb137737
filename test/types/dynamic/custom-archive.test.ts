// The varint archive of docs/custom-archives.md runs on the type table; this is a text archive.

import { ArchiveError, InputArchive, OutputArchive } from "cereal-ts";
import { dynamic } from "../../golden/cases/dynamic";
import { expectSame } from "./support";

/** Keeps each node as a Map from names to nodes and strings, and so knows no kinds. */
class TreeOutput extends OutputArchive {
  isText = true;
  root = new Map();
  #open = [this.root];

  constructor(readonly isJsonLike) {
    super(null);
  }

  #put(value) {
    const node = this.#open.at(-1);
    const name = this.takeName() ?? node.size;
    if (node.has(name)) throw new Error(`${name} is repeated`);
    node.set(name, value);
    return value;
  }

  openNode = () => this.#open.push(this.#put(new Map()));
  closeNode = () => this.#open.pop();
  writeBool = (value) => this.#put(String(value));
  writeInt = this.writeBool;
  writeFloat = this.writeBool;
  writeString = this.writeBool;
  writeBytes = (bytes) => this.#put(Buffer.from(bytes).toString("hex"));
  writeSize() {}
}

class TreeInput extends InputArchive {
  isText = true;
  #open;

  constructor(
    root,
    readonly isJsonLike,
  ) {
    super();
    this.#open = [new Map(root)];
  }

  #take() {
    const node = this.#open.at(-1);
    const name = this.takeName() ?? node.keys().next().value;
    const value = node.get(name);
    if (node.delete(name)) return value;
    throw new ArchiveError("missing_field", `${name} is missing`);
  }

  has = (name) => (name === null ? this.#open.at(-1).size > 0 : this.#open.at(-1).has(name));
  getNodeName() {
    const name = this.#open.at(-1).keys().next().value;
    return typeof name === "string" ? name : null;
  }
  openNode = () => this.#open.push(new Map(this.#take()));
  closeNode = () => this.#open.pop();
  readBool = () => this.#take() === "true";
  readInt = () => Number(this.#take());
  readFloat = this.readInt;
  readString = () => this.#take();
  readBytes = () => Buffer.from(this.#take(), "hex");
  readSize = () => this.#open.at(-1).size;
}

test.each([false, true])("a user's text archive holds every tag (isJsonLike: %p)", (isJsonLike) => {
  const output = new TreeOutput(isJsonLike);
  output.save("state", dynamic.value, dynamic.type).close();
  const loaded = new TreeInput(output.root, isJsonLike).load("state", dynamic.type);
  expectSame(loaded, dynamic.value);
});
