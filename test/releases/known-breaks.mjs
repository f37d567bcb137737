// 0.2.0 broke programs of 0.1.0. The comparison has to find each of those breaks, or it proves nothing.

import { FORMATS, compareValues } from "./values.mjs";

const BREAKS = {
  "a look at a repeated name": ({ changes, isRefused }) => changes.includes("peek") && !isRefused,
  "a header before value0": ({ found }) => found.includes("which comes first"),
  "a field beside a named value": ({ found }) => found.includes("either the whole root"),
  "inline after a field was dropped": ({ found }) => found.includes("either left out"),
  "a base that lost its name": ({ changes, found }) =>
    changes.includes("unname") && found.includes("expected another value"),
};

export function findKnownBreaks(first, second, seeds) {
  const { faults } = compareValues(first, second, seeds, FORMATS.slice(0, 1));
  return Object.entries(BREAKS).map(([name, test]) => [name, faults.filter(test).length]);
}
