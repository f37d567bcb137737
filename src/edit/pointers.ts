// Keeps shared pointers valid. Objects keep their ids, and each is defined where it is read first.

import { isPutOff, objectNumber } from "../archives/text/read/links.js";
import { FIRST_SIGHT, PUT_OFF_MARK } from "../core/identity.js";
import { type DraftNode, added, keep, refusal, walk } from "./draft.js";
import { type Node, POINTER, PUT_OFF, type ValueNode, numberIn } from "./node.js";

/** An object that pointers share. */
class Pointee {
  id = 0;
  /** The pointer of the file that defines it. */
  holder: Node | undefined = undefined;
  /** The pointer at which the changed value defines it. */
  definer: DraftNode | undefined = undefined;
  /** What its defining pointer holds: `data`, and any objects that `deepGraphs` put off to there. */
  payload: DraftNode[] | undefined = undefined;
  readonly pointers: DraftNode[] = [];
  isDefined = false;
}

/** The id of what looks like a shared pointer of the file; otherwise `NaN`. */
export function storedId(node: Node | undefined): number {
  return node?.isNamed(POINTER) ? numberIn(node.child("id")) : NaN;
}

function isPayload({ name }: DraftNode): boolean {
  return name === "data" || name === PUT_OFF;
}

/** Sets a number, and keeps its spelling if the file has it already. */
export function setNumber(parent: DraftNode, name: string, number: number): void {
  const draft = parent.child(name);
  if (!draft) parent.insert(added(name, String(number)), undefined);
  else draft.text = numberIn(draft.source) === number ? undefined : String(number);
}

class Pointers {
  private lastId = 0;
  /** By the `data` of the file, or else of the changed value. */
  private readonly pointees = new Map<Node | ValueNode, Pointee>();
  private readonly byPointer = new Map<DraftNode, Pointee>();
  private readonly holders = new Map<number, Node>();
  private readonly repeatedIds = new Set<number>();
  /** The references of the file that precede their definition, as after sorting its keys. */
  private readonly early = new Set<Node>();
  /** The `data` of the file whose id has gone to an object of the changed value. */
  private readonly inherited = new Set<Node>();

  constructor(file: DraftNode) {
    walk(file, ({ source }) => {
      const stored = storedId(source);
      if (!(stored > 0)) return;
      const id = objectNumber(stored);
      this.lastId = Math.max(this.lastId, id);

      if (stored < FIRST_SIGHT) {
        if (!this.holders.has(id)) this.early.add(source!);
      } else if (this.holders.has(id)) this.repeatedIds.add(id);
      else this.holders.set(id, source!);
    });
  }

  mend(root: DraftNode, orphans: DraftNode | undefined): void {
    const pointees = this.collect(root, orphans);
    for (const pointee of pointees) {
      // An item that was copied by hand repeats its id, which is harmless until something refers to it.
      const isAmbiguous =
        this.repeatedIds.has(pointee.id) && pointee.pointers.filter(isDeclared).length > 1;
      if (!pointee.id || isAmbiguous) pointee.id = ++this.lastId;
    }
    const fixed = new Map(pointees.map((pointee) => [pointee, fixedDefiner(pointee)]));
    const held = new Set(pointees.filter(formerDefiner));
    const isHeld = (pointee: Pointee, { source }: DraftNode): boolean =>
      held.has(pointee) && storedId(source) === pointee.id;
    walk(root, (pointer) => {
      const pointee = this.byPointer.get(pointer);
      if (!pointee) return;
      const staysEarly = this.early.has(pointer.source!) && isHeld(pointee, pointer);
      const defines =
        (fixed.get(pointee) ?? pointer) === pointer && !pointee.isDefined && !staysEarly;
      const mark = defines ? FIRST_SIGHT : isPutOff(idOf(pointer)) ? PUT_OFF_MARK : 0;
      setNumber(pointer, "id", pointee.id + mark);
      if (!defines) return;
      pointee.isDefined = true;
      for (const part of [...pointee.payload!].reverse()) pointer.insert(part, pointer.child("id"));
    });
    for (const { isDefined, holder, pointers } of pointees) {
      if (isDefined) continue;
      const reason = "an undeclared pointer refers to an object that would be defined nowhere";
      throw refusal("pointer", pointers[0].source ?? holder, reason);
    }
  }

  /** Finds every pointer that is left, and takes the definitions out of them. */
  private collect(root: DraftNode, orphans: DraftNode | undefined): Pointee[] {
    const pointeeOf = (draft: DraftNode): Pointee | undefined =>
      draft.saved ? this.declared(draft.saved.pointee) : this.kept(draft.source);
    for (const tree of orphans ? [root, orphans] : [root]) {
      walk(tree, (draft) => {
        const pointee = draft.saved?.pointee && draft.saved.child("data") && pointeeOf(draft);
        if (!pointee) return;
        pointee.definer = draft;
        pointee.payload = draft.children.filter(isPayload);
      });
    }
    const pointees = new Set<Pointee>();
    const visit = (draft: DraftNode): void => {
      const pointee = pointeeOf(draft);
      if (!pointee) return;
      this.byPointer.set(draft, pointee);
      pointees.add(pointee);
      pointee.pointers.push(draft);
      draft.children = draft.children.filter((child) => !isPayload(child));
    };
    walk(root, visit);
    for (const pointee of pointees) {
      pointee.payload ??= pointee.holder!.children.map(keep).filter(isPayload);
      for (const part of pointee.payload) walk(part, visit);
    }
    return [...pointees];
  }

  private declared(data: ValueNode | undefined): Pointee | undefined {
    if (!data || this.pointees.has(data)) return data && this.pointees.get(data);
    const source = data.before?.source;
    const id = storedId(source?.parent) - FIRST_SIGHT;
    const isSame = id > 0 && !this.inherited.has(source!);
    if (isSame) this.inherited.add(source!);
    const pointee = isSame ? this.ofHolder(source!.parent!)! : new Pointee();
    this.pointees.set(data, pointee);
    return pointee;
  }

  private kept(pointer: Node | undefined): Pointee | undefined {
    const id = storedId(pointer);
    if (!(id > 0)) return undefined;
    const holder = id > FIRST_SIGHT ? pointer : this.holders.get(objectNumber(id));
    return holder && this.ofHolder(holder);
  }

  private ofHolder(holder: Node): Pointee | undefined {
    const data = holder.child("data");
    if (data && !this.pointees.has(data)) {
      const id = storedId(holder) - FIRST_SIGHT;
      this.pointees.set(data, Object.assign(new Pointee(), { id, holder }));
    }
    return data && this.pointees.get(data);
  }
}

function isDeclared(pointer: DraftNode): boolean {
  return pointer.saved !== undefined;
}

function idOf({ saved, source }: DraftNode): number {
  return numberIn((saved ?? source)!.child("id"));
}

function formerDefiner({ pointers, holder }: Pointee): DraftNode | undefined {
  return holder && pointers.find((pointer) => pointer.source === holder);
}

/** For an object that `deepGraphs` put off, the pointer that must define it. Any will do for others. */
function fixedDefiner(pointee: Pointee): DraftNode | undefined {
  const putOff = pointee.pointers.find((pointer) => isPutOff(idOf(pointer)));
  if (!putOff || isDeclared(putOff)) return putOff && pointee.definer;
  const former = formerDefiner(pointee);
  if (former && !pointee.definer) return former;
  throw refusal("pointer", putOff.source, "this undeclared pointer is put off; declare it");
}

/** `orphans` defines the objects that only undeclared pointers still hold. */
export function mendPointers(
  root: DraftNode,
  file: DraftNode,
  orphans: DraftNode | undefined,
): void {
  new Pointers(file).mend(root, orphans);
}
