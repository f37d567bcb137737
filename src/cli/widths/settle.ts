// Settles the types of scalars from the same values saved in binary.

import { POINTER_KEYS } from "../../archives/text/read/links.js";
import { describe } from "../../core/errors.js";
import { VERSION_TAG } from "../../core/versions.js";
import { Failure } from "../failure.js";
import { bitsOf } from "../infer/bitsets.js";
import { type Model, type Scalar, fieldsIn, scalarsOf } from "../infer/model.js";
import { type Item, type Sample, isNode, walk } from "../sample/item.js";
import { type Layout, candidatesFor } from "./candidates.js";
import { type DeadEnd, type Domains, type Run, Search, type Stream } from "./search.js";

/** A sample's value in binary. */
export interface Twin {
  readonly sample: Sample;
  readonly label: string;
  readonly bytes: Uint8Array;
  readonly isPortable: boolean;
}

// The values that cereal adds, which have no place in the model.
const OWN_TYPES = new Map([
  [VERSION_TAG, "uint32"],
  ["id", "uint32"],
  [POINTER_KEYS.classId, "uint32"],
  [POINTER_KEYS.className, "string"],
  ["valid", "uint8"],
  ["nullopt", "bool"],
  ["index", "int32"],
]);

function streamOf(twin: Twin, model: Model, placeOf: (item: Item) => number | undefined): Stream {
  const runs: Run[] = [];
  const onlyInText = new Set<Item>();
  for (const item of walk(twin.sample.root)) {
    // Objects that `deepGraphs` put off follow in order, so binary leaves their ids out.
    for (const { pointer, children } of item.name === POINTER_KEYS.putOff ? item.children : [])
      if (pointer) onlyInText.add(children[0].children[0]);
    const place = onlyInText.delete(item) ? undefined : placeOf(item);
    if (place === undefined) continue;
    let { text } = item;
    if (item.kind === "array") text = String(item.children.length);
    if (item.kind === "object") {
      text = String(bitsOf(item));
      for (const part of item.children) onlyInText.add(part);
    }
    if (runs.at(-1)?.place === place && !isNode(item)) runs.at(-1)!.texts.push(text);
    else runs.push({ place, texts: [text], item });
  }
  const { stringEncoding, sizeTagBytes } = model.options;
  const layout: Layout = {
    isBigEndian: twin.isPortable && twin.bytes[0] === 0,
    options: { ...(stringEncoding && { stringEncoding }), ...(sizeTagBytes && { sizeTagBytes }) },
  };
  return { runs, file: twin.bytes, start: twin.isPortable ? 1 : 0, layout };
}

function mismatch(search: Search, twins: readonly Twin[], streams: Stream[]): Failure {
  if (search.isExhausted || !search.deadEnd) {
    const reason = search.isExhausted
      ? "the search for widths reached its limit"
      : "no one width suits all the values of a field";
    return new Failure(`${twins[0].label}: ${reason}; try a sample with fewer zeros`);
  }
  const { stream, index, offset }: DeadEnd = search.deadEnd;
  const { label, sample } = twins[streams.indexOf(stream)];
  const item = stream.runs[index]?.item;
  const reason = item
    ? `no type gives these bytes for the value at ${sample.place(item)} of ${sample.label}`
    : `${stream.file.length - offset} bytes follow the last value of ${sample.label}`;
  return new Failure(`${label}: ${reason} (offset ${offset}); both files must hold the same value`);
}

/** `uint8` for `int8`, and so on. Both give small values the same bytes, so the search tries only one. */
function otherSign(type: string): string | undefined {
  if (!/^u?(int|longLong)/.test(type)) return undefined;
  return type[0] === "u" ? type.slice(1) : `u${type}`;
}

function doubtOf(others: string[], sign: string | undefined): string | undefined {
  const all = [...others, ...(sign ? [sign] : [])];
  return all.length > 0 ? `or ${all.join(", ")}` : undefined;
}

/** Sets the type and the doubt of every scalar, and returns those whose width stays in doubt. */
export function settleWidths(model: Model, twins: readonly Twin[]): Scalar[] {
  const uneven = model.structs
    .flatMap(fieldsIn)
    .find(({ presence }) => presence?.kind === "sometimes");
  if (uneven) {
    const [{ sample }] = uneven.items;
    const reason = `only some instances have ${describe(uneven.name)}, and nothing in binary would tell which`;
    throw new Failure(`${sample.label}: ${reason} (${sample.place(uneven.items[0])})`);
  }
  const twinned = new Set(twins.map(({ sample }) => sample));
  const isInBinary = ({ sample }: Item): boolean => twinned.has(sample);
  const scalars = scalarsOf(model).filter(({ items }) => items.some(isInBinary));
  const unseen = scalarsOf(model).filter(({ items, doubt }) => doubt && !items.some(isInBinary));
  const candidates = scalars.map(({ items, type, isSettled }) =>
    isSettled && !/^u?int64$/.test(type) ? [type] : candidatesFor(items, isInBinary),
  );
  const start: string[][] = candidates.map((types) =>
    types.filter((type, at) => !types.slice(0, at).includes(otherSign(type)!)),
  );
  const places = new Map(
    scalars.flatMap(({ items }, place) => items.map((item) => [item, place] as const)),
  );
  const fixed = new Map<string, number>();
  const placeOf = (item: Item): number | undefined => {
    if (places.has(item) || item.kind === "object") return places.get(item);
    const size = model.options.sizeTagBytes === 4 ? "uint32" : "uint64";
    const type = isNode(item) ? size : (OWN_TYPES.get(item.name) ?? "bool");
    if (!fixed.has(type)) fixed.set(type, start.push([type]) - 1);
    return fixed.get(type)!;
  };

  const streams = twins.map((twin) => streamOf(twin, model, placeOf));
  const search = new Search(streams);
  const domains: Domains | undefined = search.narrow(start)?.domains;
  const solution = domains && search.solve(domains);
  if (!solution) throw mismatch(search, twins, streams);

  // Look for other solutions. One may differ in several places, which saves a search for each.
  const possible = solution.map((type) => new Set([type]));
  const open = scalars.filter((scalar, place) => {
    for (const type of domains[place]) {
      if (possible[place].has(type)) continue;
      search.solve(domains.with(place, [type]))?.forEach((each, at) => possible[at].add(each));
      if (search.isExhausted) possible[place].add(type);
    }
    const [type, ...others] = possible[place];
    const sign = otherSign(type)!;
    if (scalar.isSettled && scalar.type === sign) return false;
    const isSignOpen = !scalar.isSettled && candidates[place].includes(sign);
    Object.assign(scalar, {
      type,
      isSettled: true,
      doubt: doubtOf(others, isSignOpen ? sign : undefined),
    });
    return others.length > 0;
  });
  return [...open, ...unseen];
}
