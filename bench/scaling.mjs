import { binary, json, t, xml } from "cereal-ts";
import assert from "node:assert";
import { ours } from "./peers/index.mjs";
import { canMeasurePeaks, peaksInChild } from "./resident.mjs";
import { size, table, times } from "./tables.mjs";
import { median, sampler } from "./timing.mjs";
import { Shapes, makeShapes } from "./workloads/graph-data.mjs";
import { Records, makeRecords } from "./workloads/record-data.mjs";

const ROUNDS = 5;

const records = (format) => (scale) => ({
  ...ours(format, Records, { maxTextSize: 2 ** 30 }),
  value: makeRecords(20_000 * scale),
});

const reversed = (format) => (scale) => {
  const names = Array.from({ length: 10_000 * scale }, (_, index) => `field${index}`);
  const backwards = names.toReversed();
  const Wide = t.custom({
    save: (ar, values) => names.forEach((name, index) => ar.save(name, values[index], t.int32)),
    load: (ar) => backwards.map((name) => ar.load(name, t.int32)).reverse(),
  });
  return { ...ours(format, Wide), value: names.map((_, index) => index) };
};

const chain = (format, length) => (scale) => {
  class Link {
    next = null;
    serialize(ar) {
      ar.defer(() => ar.fields(this, { next: t.shared(Link) }));
    }
  }
  let value = null;
  for (let count = 0; count < length * scale; count++)
    value = Object.assign(new Link(), { next: value });
  return { ...ours(format, t.shared(Link)), value };
};

export const scalingCases = {
  "Binary, 20,000 records": records(binary),
  "JSON, 20,000 records": records(json),
  "XML, 20,000 records": records(xml),
  "Binary, graph of 20,000": (scale) => ({
    ...ours(binary, Shapes),
    value: makeShapes(20_000 * scale),
  }),
  "JSON, 10,000 fields in reverse": reversed(json),
  "XML, 10,000 fields in reverse": reversed(xml),
  "Binary, deferred chain of 100,000": chain(binary, 100_000),
  "JSON, deferred chain of 10,000": chain(json, 10_000),
  "XML, deferred chain of 10,000": chain(xml, 10_000),
};

/** How much time and peak memory grow when the data is ten times the size. */
export function measureScaling(only) {
  const rows = Object.entries(scalingCases)
    .filter(([name]) => only.test(name))
    .map(([name, make]) => {
      let outputSize;
      const samplers = [1, 10].flatMap((scale) => {
        const { save, load, value } = make(scale);
        const data = save(value);
        assert(
          Buffer.from(save(load(data))).equals(Buffer.from(data)),
          `${name} does not round-trip`,
        );
        outputSize = Buffer.byteLength(data);
        return [sampler(save, value), sampler(load, data)];
      });
      const rounds = Array.from({ length: ROUNDS }, () => samplers.map((sample) => sample()));
      const [save, load, bigSave, bigLoad] = samplers.map((_, index) =>
        median(rounds.map((round) => round[index])),
      );
      const row = [name, times(bigSave / save), times(bigLoad / load)];
      if (!canMeasurePeaks) return [...row, "", "", ""];
      const [small, big] = ["1", "10"].map((scale) => peaksInChild(name, scale));
      return [
        ...row,
        times(big.save / small.save),
        times(big.load / small.load),
        `${size(big.save)} for ${size(outputSize)}`,
      ];
    });
  return table(
    ["From", "Save time", "Load time", "Save peak", "Load peak", "Peak of the larger save"],
    rows,
  );
}
