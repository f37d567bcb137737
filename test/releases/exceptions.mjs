// The texts that a release loaded and today's code may refuse, because they have two readings.
// "Upgrading" in docs/versioning.md lists them. Each is recognised from the two programs, must be
// refused with its own message, and must load in the way that the message advises.

import { isField, objectsIn } from "./programs.mjs";

const someObject = (model, test) => [...objectsIn(model)].some(test);
const defers = (member) =>
  member.isDeferred ||
  someObject(member.model, ({ members }) => members.some((each) => each.isDeferred));
const isNamedLikeDeferred = ({ name }, { model }) =>
  someObject(model, ({ members }) =>
    members.some(
      (each) =>
        each.isDeferred && (each.name === null ? /^value\d/.test(name) : each.name === name),
    ),
  );
const propertiesOf = (members) => members.map((member) => member.property).join();

function droppedMembers({ model, revise }) {
  return [...objectsIn(model)].flatMap((object) =>
    object.members.filter(
      ({ property }) => !revise(object).members.some((each) => each.property === property),
    ),
  );
}

/** The later program, but with the members that were saved. */
const loadingAll = ({ revise }) => [
  { revise: (model) => ({ ...revise(model), members: model.members }) },
];

/** Whether a hook that has changed has a member that passes `test`. */
const changedHookHas = ({ model, revise }, test) =>
  someObject(model, (object) => {
    const { members } = revise(object);
    const hasChanged = propertiesOf(members) !== propertiesOf(object.members);
    return hasChanged && object.members.some((member) => test(member, object.members));
  });

/** Whether a hook looks at a name that it saved twice, with numbers of loads and keys that pass `test`. */
const looksAtRepeatedName = ({ model, revise }, test) =>
  someObject(model, (object) => {
    const { members } = revise(object);
    const look = members.find((member) => member.isPeek);
    if (!look) return false;
    const count = (list) =>
      list.filter((each) => each.name === look.name && !each.isDeferred).length;
    // Its twin may also be an unnamed value, or a deferred one that lands in this node.
    const hasTwin =
      count(object.members) > 1 ||
      /^value\d/.test(look.name) ||
      isNamedLikeDeferred(look, { model });
    return hasTwin && test(count(members), Math.max(count(object.members), 2));
  });

export const EXCEPTIONS = [
  {
    name: "two values at the root",
    message: /the value is either/,
    applies: (trial, library) => trial.hasSecondRoot(library),
    waysOut: (trial) => [
      { options: trial.saveOptions.name ? trial.saveOptions : { name: "value0" } },
    ],
  },
  {
    name: "a skipped field beside deferred values",
    message: /the first deferred values belong|a deferred value or a field|its own or another's/,
    applies: (trial) =>
      droppedMembers(trial).some((member) => defers(member) || isNamedLikeDeferred(member, trial)),
    waysOut: loadingAll,
  },
  {
    name: "untaggedVersion beside a skipped tag",
    message: /its untaggedVersion, or version/,
    applies: (trial) =>
      droppedMembers(trial).some(({ model }) => someObject(model, ({ version }) => version)),
    waysOut: loadingAll,
  },
  {
    name: "a look at a name that repeats",
    message: /load each key once/,
    applies: (trial) => looksAtRepeatedName(trial, () => true),
    // Such a hook cannot be told from one that loads both in turn, which 0.2.0 allows.
    mayMisread: (trial) => looksAtRepeatedName(trial, (loads, keys) => loads <= keys),
    waysOut: loadingAll,
  },
  {
    name: "a base that has lost its name, where an archive cannot start over",
    message:
      /was passed over for a valueN; if it is a base or an unnamed value, load it by name \(/,
    applies: ({ changes, place }) => changes.includes("unname") && place.byArchive,
    waysOut: loadingAll,
  },
  {
    name: "an unnamed value among fields that have changed",
    message: /in the place of an unnamed value|either could be the unnamed value/,
    applies: (trial) => changedHookHas(trial, (member) => !isField(member)),
    waysOut: loadingAll,
  },
];
