// A release saves a random value, and a later program loads it. Wherever the release gets the right
// value, the candidate must too.

import { EXCEPTIONS } from "./exceptions.mjs";
import {
  BINARY_CHANGES,
  TEXT_CHANGES,
  attempt,
  declare,
  diceOf,
  firstProgram,
  isField,
  laterProgram,
  outline,
  randomValue,
} from "./programs.mjs";

export const FORMATS = [
  { format: "json", archive: "JSON", isText: true },
  { format: "xml", archive: "XML", isText: true },
  { format: "nameValue", archive: "NameValue", isText: true },
  { format: "binary", archive: "Binary" },
  { format: "portableBinary", archive: "PortableBinary", options: { endianness: "big" } },
  // `plain` came with stores.
  { format: "json", archive: "JSON", isText: true, options: { plain: true }, needs: "openStore" },
];

/**
 * Where the value is saved, and how it is asked for. `before` and `after` name a neighbour at the
 * root that is never loaded; `true` gives it the name of a field of the value.
 */
const PLACES = [
  { save: {}, load: {} },
  { save: { inline: true }, load: { inline: true } },
  { save: { inline: true }, load: { inline: true, generateCode: false } },
  { save: { inline: true }, load: { inline: true }, byArchive: true },
  { save: { name: "hero" }, load: { name: "hero" } },
  { save: { name: "hero" }, load: {} },
  { save: {}, load: {}, before: "header" },
  { save: { name: "hero" }, load: {}, after: true },
  { save: { name: "hero" }, load: { name: "hero" }, before: "header", byArchive: true },
];

function save(library, { format, archive, options }, place, model, dice) {
  const writer = declare(library.t, model);
  const value = randomValue(dice, model, writer);
  const { before, after } = place;
  if (!before && !after)
    return {
      writer,
      value,
      data: library[format].encode(value, writer.type, { ...options, ...place.save }),
    };

  // The neighbour has one key of the value, so it may or may not load as one.
  const key = model.members.find(isField)?.name ?? "id";
  const { t } = library;
  const sink = new library.MemorySink();
  const ar = new library[`${archive}OutputArchive`](sink, options);
  if (before) ar.save(before, { [key]: 9 }, t.struct({ [key]: t.uint32 }));
  ar.save(place.save.name ?? null, value, writer.type);
  if (after) ar.save(key, 9, t.uint32);
  ar.serializeDeferments();
  ar.close();
  return { writer, value, data: sink.text() };
}

/** One seed in one format: what was saved, and how any library loads it. */
function trialOf(release, form, seed) {
  const dice = diceOf(seed);
  const model = firstProgram(dice);
  const later = laterProgram(dice, model, form.isText ? TEXT_CHANGES : BINARY_CHANGES);
  const place = form.isText && !form.options ? dice.pick(PLACES) : PLACES[0];
  const { writer, value, data } = save(release, form, place, model, dice);

  function read(library, type, options) {
    if (!place.byArchive) return library[form.format].decode(data, type, options);
    const ar = new library[`${form.archive}InputArchive`](data, options);
    const loaded = ar.load(options.name ?? null, type);
    ar.serializeDeferments();
    ar.close();
    return loaded;
  }

  function load(library, { revise = later.revise, options = place.load } = {}) {
    const reader = declare(library.t, model, revise);
    const loaded = attempt(() =>
      outline(read(library, reader.type, { ...form.options, ...options }), model, reader),
    );
    const expected = JSON.stringify(outline(value, model, writer, reader));
    return { ...loaded, expected, isRight: loaded.value === expected };
  }

  /** The library, told to take the whole root or its first child, loads another value. */
  const hasSecondRoot = (library) =>
    Object.keys(place.load).length === 0 &&
    [{ inline: true }, { name: place.before ?? place.save.name }]
      .map((options) => load(library, { options }))
      .some(({ error, isRight }) => !error && !isRight);

  return { ...later, model, place, saveOptions: place.save, data, load, hasSecondRoot };
}

function exceptionFor(trial, candidate, error) {
  return EXCEPTIONS.find(
    ({ message, applies, mayMisread, waysOut }) =>
      (error
        ? error instanceof candidate.ArchiveError &&
          message.test(error.message) &&
          applies(trial, candidate)
        : mayMisread?.(trial)) && waysOut(trial).some((way) => trial.load(candidate, way).isRight),
  );
}

export function compareValues(release, candidate, seeds, forms = FORMATS) {
  const result = { compared: 0, excused: {}, faults: [] };
  for (const form of forms.filter(({ needs }) => !needs || needs in release)) {
    for (const seed of seeds) {
      let trial;
      try {
        trial = trialOf(release, form, seed);
      } catch (error) {
        // What the release refused to save was never stored.
        if (error instanceof release.ArchiveError) continue;
        throw error;
      }
      if (!trial.load(release).isRight) continue;
      result.compared++;
      const { isRight, error, value, expected } = trial.load(candidate);
      if (isRight) continue;
      const exception = exceptionFor(trial, candidate, error);
      if (exception) result.excused[exception.name] = (result.excused[exception.name] ?? 0) + 1;
      else {
        const { changes, place, data } = trial;
        const stored = form.isText ? data.replace(/\s+/g, " ") : `${data.length} bytes`;
        result.faults.push({
          seed,
          format: form.format,
          ...form.options,
          changes,
          place,
          stored,
          expected,
          isRefused: !!error,
          found: error?.message ?? value,
        });
      }
    }
  }
  return result;
}
