// What a release's store wrote opens in the candidate, also after the type has changed; and what the
// candidate's store writes opens in the release, which a user may go back to.

import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  addedField,
  declare,
  diceOf,
  laterProgram,
  outline,
  randomModel,
  randomValue,
} from "./programs.mjs";

const FORMS = [
  { isText: true },
  { isText: true, options: { plain: false } },
  { isText: true, options: { gzip: true } },
  { isText: true, format: "xml" },
  { isText: true, format: "nameValue" },
  { format: "binary" },
  { format: "portableBinary", options: { gzip: true } },
];
const KEY = "state";

/** A place for stored data: `of(library)` is its storage, and `copy()` another with the same data. */
function inMemory(items = new Map()) {
  const storage = {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, text) => void items.set(key, text),
    removeItem: (key) => void items.delete(key),
  };
  return { of: () => storage, copy: () => inMemory(new Map(items)) };
}

function inFiles(parent, original) {
  const folder = mkdtempSync(join(parent, "store-"));
  if (original) cpSync(original, folder, { recursive: true });
  return { of: (library) => library.fileStorage(folder), copy: () => inFiles(parent, folder) };
}

/** Each opens the state, replaces it with `next` if that is given, and returns it. */
const CLIENTS = {
  async openStore(library, storage, type, options, next) {
    const store = await library.openStore(storage, KEY, type, options);
    if (next) store.set(next);
    await store.close();
    return store.value;
  },
  async zustandStorage(library, storage, type, options, next) {
    const adapter = library.zustandStorage(storage, type, options);
    const stored = await adapter.getItem(KEY);
    if (next) await adapter.setItem(KEY, { state: next, version: 0 });
    return next ?? stored.state;
  },
};

async function compareOne(release, candidate, seed, parent, result) {
  const dice = diceOf(seed);
  const form = dice.pick(FORMS);
  const model = randomModel(dice, { deferment: dice.below(4) === 0 });
  const client = !model.isClass && dice.below(2) ? "zustandStorage" : "openStore";
  const later = laterProgram(
    dice,
    model,
    form.isText ? ["drop", "add", "reorder", "version"] : ["version"],
  );
  // In text, a field that is added needs no default: `initial` has its value.
  const fromInitial = form.isText && !model.isClass ? [addedField("fresh", false)] : [];
  const revise = (object) => {
    const revision = later.revise(object);
    return object === model
      ? { ...revision, members: [...revision.members, ...fromInitial] }
      : revision;
  };
  const place = dice.below(8) === 0 ? inFiles(parent) : inMemory();
  const valueOf = (program, turn) => randomValue(diceOf(seed + turn * 1e6), model, program);

  /** Opens the store, and saves the value of this `turn` if one is given. */
  async function use(library, where, { turn, isLater }) {
    const program = declare(library.t, model, isLater ? revise : undefined);
    const errors = [];
    const options = {
      ...form.options,
      ...(form.format && { format: library[form.format] }),
      initial: () => valueOf(program, 0),
      onError: (error) => errors.push(error),
      onCopy() {},
    };
    try {
      const next = turn && valueOf(program, turn);
      const state = await CLIENTS[client](library, where.of(library), program.type, options, next);
      return errors[0]?.message ?? JSON.stringify(outline(state, model, program));
    } catch (error) {
      return error.message;
    }
  }

  function expectedOf(turn, isLater) {
    const writer = declare(release.t, model);
    const reader = isLater ? declare(release.t, model, revise) : writer;
    return JSON.stringify(outline(valueOf(writer, turn), model, writer, reader));
  }

  /** `steps` gives a result for a library. If the release's is right, the candidate's must be. */
  async function check(what, expected, steps) {
    if ((await steps(release)) !== expected) return;
    result.compared++;
    const found = await steps(candidate);
    if (found !== expected)
      result.faults.push({ seed, what, client, ...form, changes: later.changes, expected, found });
  }

  const empty = place.copy();
  await use(release, place, { turn: 1 });
  for (const isLater of [false, true]) {
    await check(isLater ? "opens with a later type" : "opens", expectedOf(1, isLater), (library) =>
      use(library, place.copy(), { isLater }),
    );
  }
  for (const [what, before] of [
    ["a new store", empty],
    ["a changed store", place],
  ]) {
    await check(`the release opens ${what}`, expectedOf(2, false), async (library) => {
      const copy = before.copy();
      await use(library, copy, { turn: 2 });
      return use(release, copy, {});
    });
  }
}

export async function compareStores(release, candidate, seeds) {
  const result = { compared: 0, faults: [] };
  const parent = mkdtempSync(join(tmpdir(), "cereal-releases-"));
  try {
    for (const seed of seeds) await compareOne(release, candidate, seed, parent, result);
  } finally {
    rmSync(parent, { recursive: true });
  }
  return result;
}
