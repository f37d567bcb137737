// At the default of maxTextSize, which takes minutes: HUGE_INPUTS=1 npx jest test/reliability/floods

import { HAS_HUGE_INPUTS, IS_FULL_SIZE } from "../support/runs";
import { floods } from "./floods";
import { smallHeap } from "./small-heap";

const run = smallHeap();

// A small document shows time that grows with the square of its size. These also need one large
// enough to fill the heap, should the reader keep something there for each repeat.
const LARGE = [
  "different keys, but not the wanted one",
  "CDATA sections",
  "lines before a wrong tag",
];

function mebibytesFor(kind) {
  if (HAS_HUGE_INPUTS) return 256;
  return IS_FULL_SIZE && LARGE.includes(kind) ? 64 : 9;
}

describe.each(Object.keys(floods))("%s under a 256 MB heap", (name) => {
  test.each(Object.keys(floods[name]))("withstands a flood: %s", (kind) => {
    const outcome = run("flood", name, kind, mebibytesFor(kind) * 2 ** 20);
    expect(outcome.code ?? outcome).toBe(floods[name][kind][3]);
    expect(outcome.message ?? "").not.toContain("maxTextSize");
  });
});
