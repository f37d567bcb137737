// Keys of one name in one node are twins. Loads take them in turn, so their order is all that tells
// them apart. This refuses the loads that show that order to be no guide.

import { ArchiveError, describe } from "../../../core/errors.js";
import { childrenOf, contentRead } from "./children.js";
import type { Cursor } from "./cursor.js";
import { type Document, NodeFlag } from "./document.js";
import { ABSENT } from "./name-index.js";

/** Watches the twins of a node that is read out of order. */
export class Twins {
  /** The names for which a load went on to a later twin, where C++ would have read one again. */
  private takenInTurn: Set<string> | undefined = undefined;
  /** For each `valueN`, the twin that was taken while an earlier one was unread. */
  private takenEarly: Map<string, number> | undefined = undefined;
  /** A `valueN` that occurs twice, once that has been looked for. */
  private unnamedTwin: number | undefined = undefined;

  constructor(
    private readonly document: Document,
    private readonly children: Cursor,
  ) {}

  /**
   * Call it before `child` is taken. `name` is null unless a field is loaded by its name.
   * `goesBack`: the load is unnamed, and an earlier one has taken a higher `valueN`.
   */
  check(name: string | null, child: number, goesBack: boolean): void {
    if (this.document.unnamedIndex(child) >= 0) this.checkUnnamed(child, name !== null, goesBack);
    if (name !== null) this.checkNamed(name, child);
  }

  /** The other reading, for an error that may be due to a load that went on to a later twin. */
  doubt(): string | undefined {
    const [name] = this.takenInTurn ?? [];
    if (name === undefined) return undefined;
    return `${describe(name)} repeats, and each load of it took the next; to use one twice, load each key once, and keep its value`;
  }

  /**
   * In `a: 1, b: 0, a: 2`, a second load of `a` takes 2. A third shows that one of the loads was
   * meant to read a key again, and the second may be that one.
   */
  private checkNamed(name: string, child: number): void {
    const { document, children } = this;
    if (!children.isRead(child)) {
      if (child !== children.next && children.first(name) !== child)
        (this.takenInTurn ??= new Set()).add(name);
    } else if (this.takenInTurn?.delete(name) && this.differ(name, child)) {
      const reason = `${describe(name)} is loaded more often than it occurs, so an earlier load of it meant either the same key again or the next of that name; load each key once, and keep its value`;
      throw new ArchiveError("malformed", reason, document.location(child));
    }
  }

  /** A field that is named `valueN` can be the twin of an unnamed value. */
  private checkUnnamed(child: number, isByName: boolean, goesBack: boolean): void {
    const { document, children } = this;
    if (children.isRead(child)) return;
    const name = document.name(child);
    const early = this.takenEarly?.get(name) ?? ABSENT;
    const isLate = early > child && !(isByName && document.tape[early] & NodeFlag.ReadByName);
    const twin = isLate ? child : goesBack ? (this.unnamedTwin ??= this.findUnnamedTwin()) : ABSENT;
    if (twin !== ABSENT) {
      const reason = `${describe(document.name(twin))} occurs twice among keys that are loaded out of order, so either could be the unnamed value; load the fields in the order of the keys`;
      throw new ArchiveError("malformed", reason, document.location(twin));
    }
    if (children.firstUnread(name) < child) (this.takenEarly ??= new Map()).set(name, child);
  }

  private findUnnamedTwin(): number {
    const { document, children } = this;
    for (const child of childrenOf(document, children.node)) {
      if (document.unnamedIndex(child) >= 0 && children.first(document.name(child)) !== child)
        return child;
    }
    return ABSENT;
  }

  private differ(name: string, child: number): boolean {
    const { document } = this;
    const content = contentRead(document, child);
    for (const twin of childrenOf(document, this.children.node))
      if (document.hasName(twin, name) && contentRead(document, twin) !== content) return true;
    return false;
  }
}
