// A random program, and the same program after changes that the versioning page allows.

import { buildModels } from "./build.mjs";

export const { NAMES, declare, diceOf, outline, randomModel, randomValue } = await import(
  buildModels()
);

export const TEXT_CHANGES = ["drop", "add", "hoist", "reorder", "version", "unname", "peek"];
export const BINARY_CHANGES = ["version", "rename", "unname"];

/** The models of the objects in a model, itself included. */
export function objectsIn(model, found = new Set()) {
  if (found.has(model)) return found;
  if (model.kind === "object") found.add(model);
  const parts = model.members?.map((member) => member.model) ?? model.classes ?? [model.item];
  for (const part of parts) if (part) objectsIn(part, found);
  return found;
}

export const isField = (member) => member.name !== null && !member.isDeferred && !member.isBase;
const isScalarField = (member) => isField(member) && member.model.kind === "uint32";

/** A model in which some bases have a name and an unnamed value after them, and some names repeat. */
export function firstProgram(dice) {
  const model = randomModel(dice, { deferment: dice.below(2) === 0, unnamed: dice.below(2) === 0 });
  for (const { members, isClass } of objectsIn(model)) {
    const base = members.find((member) => member.isBase);
    if (base && dice.below(2) === 0) {
      base.name = "base";
      const part = { property: `${base.property} part`, name: null, model: base.model };
      if (dice.below(2) === 0) members.splice(members.indexOf(base) + 1, 0, part);
    }
    const field = members.find(isScalarField);
    if (isClass && field && dice.below(4) === 0)
      members.push({ ...field, property: `${field.property} again` });
  }
  return model;
}

/** A field that the stored data lacks. */
export function addedField(name, hasDefault = true) {
  return { name, property: name, model: { kind: "added", value: 80, hasDefault } };
}

/** Each takes the members of an object, and returns those of the later program. */
const CHANGES = {
  drop: (members, dice) => members.filter((member) => member.name === null || dice.below(3) > 0),
  add(members, dice, model) {
    const name = dice.pick(NAMES.filter((each) => !/^value\d/.test(each)));
    if ([...model.members, ...members].some((member) => member.name === name)) return members;
    const field = addedField(name);
    // A base keeps its fields in the same object as its subclass.
    if (model.isClass) field.property = `added ${name}`;
    return members.toSpliced(dice.below(members.length + 1), 0, field);
  },
  /** All fields go, and a key of one of them becomes a field with a default. */
  hoist(members, _, model) {
    const inner = members.flatMap((member) => member.model.members ?? []).find(isField)?.name;
    if (!inner || model.members.some(({ name }) => name === inner || name === null)) return members;
    return [addedField(inner)];
  },
  reorder(members, dice) {
    const fields = members.filter(isField);
    const any = () => fields.splice(dice.below(fields.length), 1)[0];
    return members.map((member) => (isField(member) ? any() : member));
  },
  rename: (members, _, { isClass }) =>
    members.map((member) => (isClass ? { ...member, name: `new_${member.name}` } : member)),
  unname: (members) =>
    members.map((member) => (member.isBase ? { ...member, name: null } : member)),
  /** The hook loads a field to look at it, and then runs as before. */
  peek(members, _, { isClass }) {
    const field = members.find(isScalarField);
    return isClass && field ? [{ ...field, isPeek: true }, ...members] : members;
  },
};

/** Applies up to three of `allowed` to the root, and to about half the other objects. */
export function laterProgram(dice, root, allowed) {
  const changes = [...new Set(dice.some(3, () => dice.pick(allowed)))];
  const revisions = new Map();
  for (const model of objectsIn(root)) {
    const revision = { members: model.members };
    for (const change of changes) {
      if (model !== root && dice.below(2) === 0) continue;
      if (change === "version") revision.laterVersion = (model.version ?? 0) + 1;
      else revision.members = CHANGES[change](revision.members, dice, model);
    }
    revisions.set(model, revision);
  }
  return { changes, revise: (model) => revisions.get(model) ?? model };
}

/** `{ value }` as text that can be compared, or `{ error }`. */
export function attempt(work) {
  try {
    return { value: JSON.stringify(work()) };
  } catch (error) {
    return { error };
  }
}
