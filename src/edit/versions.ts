// Keeps version tags valid: each class has its tag on the instance that is read first.

import { VERSION_TAG } from "../core/versions.js";
import { type Classes, type Membership, type VersionedClass, fieldNames } from "./classes.js";
import { type DraftNode, added, inReadingOrder, refusal, walk } from "./draft.js";
import { type Node, numberIn } from "./node.js";
import { setNumber } from "./pointers.js";

/** C++ passes over a tag that it does not expect, unless it reads the next value by position. */
function readsByPosition(instance: DraftNode): boolean {
  const first = inReadingOrder(instance).find((child) => child.name !== VERSION_TAG);
  return !!first && (first.saved ? first.saved.key === null : /^value\d+$/.test(first.name));
}

function isWithinDeclared(node: Node | undefined): boolean {
  while (node?.parent?.isDeclared) node = node.parent;
  return !node?.parent;
}

function addTag(instance: DraftNode, version: number): void {
  const index = instance.saved?.tagIndex ?? 0;
  const after = instance.children.findLast((child) => child.saved && child.saved.index < index);
  const written = instance.saved?.children.find((child) => child.isVersionTag);
  instance.insert(added(VERSION_TAG, String(version), written), after);
}

export function mendVersions(root: DraftNode, classes: Classes, tagsEveryInstance: boolean): void {
  const instances: [DraftNode, Membership][] = [];
  walk(root, (draft) => {
    const membership = classes.of(draft);
    if (membership) instances.push([draft, membership]);
  });
  const survivors = new Set(instances.map(([draft]) => draft.source));
  const settled = new Set<VersionedClass>();
  const guessed = new Set<Membership>();

  for (const [instance, membership] of instances) {
    const { source, saved } = instance;
    const isGuess = !membership.isSure;
    for (const each of membership.classes) {
      const { version, holder } = each;
      const isUpgraded = version !== each.stored;
      if (isUpgraded && !saved) {
        const reason = `this undeclared part looks like an instance of a class that goes from version ${each.stored} to ${version}, and a file has one version of each class; declare it`;
        throw refusal("version", source, reason);
      }
      const tag = instance.child(VERSION_TAG);
      if (tag && isUpgraded) setNumber(instance, VERSION_TAG, version);
      const isHolder = holder !== undefined && source === holder;
      if (settled.has(each)) {
        if (tagsEveryInstance) continue;
        // Where the order of reading is a guess, a tag too many is safer than one too few.
        if (isHolder && ((!isGuess && isWithinDeclared(holder)) || readsByPosition(instance)))
          instance.remove(tag);
        continue;
      }
      // The file has no tag for this class and loads by `untaggedVersion`, so it needs none.
      if (!holder && each.isInFile && !isUpgraded) continue;
      if (holder && classes.early.has(source) && survivors.has(holder)) continue;
      if (!isGuess || (isHolder && (each.isInFile || readsByPosition(instance)))) settled.add(each);
      if (isHolder || guessed.has(membership)) continue;

      // A guess may be wrong, so the first instance of each likely kind gets the tag.
      const isOther = tag && !isUpgraded && Number(tag.text ?? numberIn(tag.source)) !== version;
      if (isOther || (isGuess && !tag && readsByPosition(instance))) {
        const reason = `the ${VERSION_TAG} of a class has to move, and it is not known whether this undeclared part is of that class; declare it`;
        throw refusal("version", source, reason);
      }
      if (!tag) addTag(instance, version);
    }
    if (isGuess && instance.child(VERSION_TAG)) guessed.add(membership);
  }
  repeatUndeclaredTags(instances, classes);
  for (const [instance, { classes }] of tagsEveryInstance ? instances : [])
    if (instance.saved && !instance.child(VERSION_TAG)) addTag(instance, classes[0].version);
}

/**
 * A load takes the tag of an undeclared instance only if both have the same fields. Otherwise the
 * declared instance needs a tag of its own.
 */
function repeatUndeclaredTags(
  instances: readonly [DraftNode, Membership][],
  { early }: Classes,
): void {
  const tagged = new Map<VersionedClass, Set<string>>();
  for (const [instance, { classes }] of instances) {
    if (!instance.child(VERSION_TAG)) continue;
    for (const each of classes)
      tagged.set(each, (tagged.get(each) ?? new Set()).add(fieldNames(instance)));
  }
  for (const [instance, { classes }] of instances) {
    const isReadFirst = instance.saved?.children.some((child) => child.isVersionTag);
    const isLost = isReadFirst && tagged.get(classes[0])?.has(fieldNames(instance)) === false;
    if (isLost && !early.has(instance.source) && !readsByPosition(instance))
      addTag(instance, classes[0].version);
  }
}
