// `deepGraphs`. A pointer that is too deep stores only its id, and its object joins a queue. The open
// pointer half way down works the queue off when its own data ends, so the stack stops growing.
// Saving and loading agree on that pointer by counting, which needs no option and no bytes.

import { ArchiveError } from "../core/errors.js";
import { FIRST_SIGHT } from "../core/identity.js";
import type { InputArchive } from "../core/input-archive.js";
import { UINT32 } from "../core/number-kind.js";
import { DEFAULT_MAX_DEPTH } from "../core/options.js";
import type { OutputArchive } from "../core/output-archive.js";
import type { Archive, UnknownType } from "../core/type.js";

/** Half of the limit is left for what the deepest object holds by value, and for the caller. */
export function isTooDeep(ar: OutputArchive): boolean {
  if (!ar.options.deepGraphs || ar.seen().openPointers === 0) return false;
  return 2 * ar.depth > Math.min(ar.maxDepth, DEFAULT_MAX_DEPTH);
}

export function putOff(ar: Archive, id: number, value: unknown, type: UnknownType): void {
  const seen = ar.seen();
  seen.putOff ??= { owner: Math.ceil(seen.openPointers / 2), objects: [] };
  seen.putOff.objects.push({ id, value, type });
}

export function savePutOff(ar: OutputArchive): void {
  ar.setNextName("put_off");
  ar.startNode("put_off");
  // Text would otherwise be mostly indentation.
  ar.writtenText?.setIndenting(false);
  for (const { id, value, type } of ar.seen().putOff!.objects) {
    ar.startNode("std::shared_ptr");
    ar.setNextName("ptr_wrapper");
    ar.startNode("ptr_wrapper");
    ar.setNextName("id");
    if (ar.isText) ar.writeInt(id + FIRST_SIGHT, UINT32);
    ar.write("data", value, type);
    ar.finishNode();
    ar.finishNode();
  }
  ar.writtenText?.setIndenting(true);
  ar.finishNode();
  ar.seen().putOff = undefined;
}

function startInPlace(ar: InputArchive, id: number): boolean {
  ar.startNode();
  ar.setNextName("ptr_wrapper");
  ar.startNode();
  ar.setNextName("id");
  return !ar.isText || ar.readInt(UINT32) === id + FIRST_SIGHT;
}

export function loadPutOff(ar: InputArchive): void {
  // Where text is read in part, or in another order, other pointers are open than when it was saved.
  const hasNode = ar.has("put_off");
  if (hasNode) {
    ar.setNextName("put_off");
    ar.startNode();
  }
  for (const { id, value, type } of ar.seen().putOff!.objects) {
    const isInPlace = hasNode && (ar.parsedTextAccess?.definesNext(id) ?? true);
    if (!(isInPlace ? startInPlace(ar, id) : ar.parsedTextAccess?.startDefinition(id))) {
      throw new ArchiveError("pointer", `pointer id ${id} was put off, and its data is missing`);
    }
    ar.read("data", type, undefined, value);
    ar.finishNode();
    if (isInPlace) ar.finishNode();
  }
  if (hasNode) ar.finishNode();
  ar.seen().putOff = undefined;
}
