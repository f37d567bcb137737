// The tables of an archive that outlives its values. They only grow, so their sizes describe them.

import { ArchiveError } from "../core/errors.js";
import { FIRST_SIGHT } from "../core/identity.js";
import type { InputArchive } from "../core/input-archive.js";

/** Lets a load that ran out of bytes leave no trace. */
export class Tables {
  private versions = 0;
  private pointers = 0;
  private names = 0;
  private deferments = 0;

  constructor(private readonly ar: InputArchive<unknown>) {
    // `rollBack` can remove entries but not restore them, so an id that is defined again is refused.
    const { registerSharedPointer, registerPolymorphicName } = ar;
    ar.registerSharedPointer = (id, value) => {
      checkNew(id, this.pointers, "pointer");
      registerSharedPointer.call(ar, id, value);
    };
    ar.registerPolymorphicName = (id, name) => {
      checkNew(id, this.names, "polymorphic");
      registerPolymorphicName.call(ar, id, name);
    };
  }

  /** Keeps all that has been loaded. */
  commit(): void {
    const { versions, identities, deferments } = this.ar;
    this.versions = versions?.size ?? 0;
    this.pointers = identities?.pointer.length ?? 0;
    this.names = identities?.polymorphic.length ?? 0;
    this.deferments = deferments?.work.length ?? 0;
    // The budget for holes in arrays is keyed by this object, so a copy gives each value its own.
    this.ar.identities &&= { ...identities! };
  }

  /** Forgets all since `commit`. */
  rollBack(): void {
    const { ar } = this;
    const { versions, identities, deferments } = ar;
    for (const key of [...(versions?.keys() ?? [])].slice(this.versions)) versions!.delete(key);
    if (identities) {
      identities.pointer.length = identities.sharedAs.length = this.pointers;
      identities.polymorphic.length = this.names;
      ar.identities = { ...identities, openPointers: 0, putOff: undefined };
    }
    if (deferments && this.deferments > 0) deferments.work.length = this.deferments;
    else ar.deferments = undefined;
    ar.reviveArchive();
  }
}

function checkNew(marked: number, count: number, code: "pointer" | "polymorphic"): void {
  const id = marked & ~FIRST_SIGHT;
  if (id >= count) return;
  const reason = `${code} id ${id} is defined after id ${count - 1}; if the sender makes an archive for each value, leave out oneArchive`;
  throw new ArchiveError(code, reason);
}
