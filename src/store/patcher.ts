// Writes a state into a text that holds more than a save would: comments, or a person's layout.

import { wholeInput } from "../core/io.js";
import type { EditSession, beginEdit } from "../edit/session.js";
import { type Codec, type Loaded, unlessRefused } from "./codec.js";
import { type Steps, wait } from "./steps.js";
import type { Files } from "./storage/contract.js";

type BeginEdit = typeof beginEdit;

let imported: BeginEdit | undefined;

/** A page loads the code for edits only when its stored text needs it. None if that fails. */
export function importEdit(files: Files | undefined): BeginEdit | Promise<BeginEdit | undefined> {
  return (
    files?.beginEdit ??
    imported ??
    import("./edits.js").then(
      (module) => (imported = module.beginEdit),
      () => undefined,
    )
  );
}

export class Patcher<T> {
  /** Whether an ordinary save in its place would lose more than a layout. */
  readonly keepsContent: boolean;
  private readonly filling: Loaded<T>["filling"];
  private session: EditSession<T> | undefined = undefined;

  constructor(
    private readonly codec: Codec<T>,
    private readonly files: Files | undefined,
    private readonly bytes: Uint8Array,
    { surplus, filling }: Loaded<T>,
  ) {
    this.keepsContent = surplus === "content";
    this.filling = filling;
  }

  /** Loads the text for editing. A change made in place to that value needs no guessing. */
  *begin(): Steps<EditSession<T> | undefined> {
    const { codec, bytes, filling } = this;
    const begin = yield* wait(importEdit(this.files));
    const options = { ...codec.options, writesDefaults: true, observe: filling };
    // A user's format, for one, loads but cannot be edited.
    return (this.session ??= unlessRefused(() =>
      begin?.(codec.format, bytes, codec.type, options),
    ));
  }

  /** The text with the changes that make it `value`; none if the edit is refused. */
  *write(value: T): Steps<Uint8Array | undefined> {
    const session = yield* this.begin();
    return unlessRefused(() => session && wholeInput(session.finish(this.codec.toSaved(value))));
  }
}
