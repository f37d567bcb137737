// Random types, whose true declarations judge the inferred ones.

import { binary, json, xml } from "cereal-ts";
import fc from "fast-check";
import { typedValues } from "../support/random-types";
import { runs } from "../support/runs";
import { randomGraph } from "./random-graphs";
import { moduleFor } from "./support";

const RUNS = { seed: 13, numRuns: runs(80) };
const cases = typedValues(["a", "b", "name", "count"]);
// C++ lacks most of these, and a sample need not show that a map is a multimap.
const cppCases = cases.filter(
  ([type]) => !/record|nullable|union|date|bytes|multimap/.test(String(type)),
);

describe.each([json, xml])("$name", (format) => {
  test("a sample keeps its value through the inferred types", () => {
    fc.assert(
      fc.property(cases, ([{ type }, value]) => {
        const sample = format.encode(value, type);
        const { Root, options } = moduleFor(sample, { isPlain: false });
        const saved = format.encode(format.decode(sample, Root, options), Root, options);
        expect(format.decode(saved, type)).toEqual(format.decode(sample, type));
      }),
      RUNS,
    );
  });

  test("a binary twin gives types that open other binary files, unless a doubt is stated", () => {
    let opened = 0;
    const withMore = cppCases.chain(([type]) =>
      fc.tuple(fc.constant(type), fc.array(type.values, { minLength: 4, maxLength: 4 })),
    );
    fc.assert(
      fc.property(withMore, ([{ type }, [other, ...values]]) => {
        const binaries = values.map((value) => binary.encode(value, type));
        const { Root, options, text } = moduleFor(
          values.map((value) => format.encode(value, type)),
          { binaries },
        );
        for (const bytes of binaries)
          expect(binary.encode(binary.decode(bytes, Root), Root)).toEqual(bytes);
        if (/Unknown|, \/\/ or \w+,|more alternatives|\/\/ or (?!u?int|u?longLong)/.test(text))
          return;
        const bytes = binary.encode(other, type);
        expect(binary.encode(binary.decode(bytes, Root, options), Root, options)).toEqual(bytes);
        opened++;
      }),
      RUNS,
    );
    expect(opened).toBeGreaterThan(RUNS.numRuns / 3);
  });
});

test("any JSON keeps its value through the inferred types", () => {
  fc.assert(
    fc.property(
      fc.array(fc.jsonValue({ maxDepth: 4 }), { minLength: 1, maxLength: 3 }),
      (values) => {
        const samples = values.map((value) => JSON.stringify(value));
        const { Root, options } = moduleFor(samples, { isPlain: true });
        for (const sample of samples)
          expect(
            JSON.parse(json.encode(json.decode(sample, Root, options), Root, options)),
          ).toEqual(JSON.parse(sample));
      },
    ),
    RUNS,
  );
});

test.each([json, xml])(
  "graphs of random classes keep their bytes through $name and binary",
  (format) => {
    fc.assert(
      fc.property(
        fc.noShrink(fc.infiniteStream(fc.noBias(fc.nat(9999)))),
        fc.boolean(),
        (dice, hasTwins) => {
          const { type, make } = randomGraph(() => dice.next().value / 10_000);
          const values = [make(), make()];
          const texts = values.map((value) => format.encode(value, type));
          const binaries = hasTwins ? values.map((value) => binary.encode(value, type)) : [];
          const { Root, options } = moduleFor(texts, { binaries });
          for (const [at, text] of texts.entries()) {
            const value = format.decode(text, Root, options);
            expect(
              format.encode(format.decode(format.encode(value, Root, options), type), type),
            ).toBe(text);
            if (hasTwins) expect(binary.encode(value, Root)).toEqual(binaries[at]);
          }
        },
      ),
      RUNS,
    );
  },
);
