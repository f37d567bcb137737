// At the default of maxTextSize, which takes minutes: FULL_SIZE=1 npx jest test/reliability/floods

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

describe.each(Object.keys(floods))("%s under a 256 MB heap", (name) => {
  test.each(Object.keys(floods[name]))("withstands a flood: %s", (kind) => {
    const mebibytes = process.env.FULL_SIZE ? 256 : LARGE.includes(kind) ? 64 : 9;
    const outcome = run("flood", name, kind, mebibytes * 2 ** 20);
    expect(outcome.code ?? outcome).toBe(floods[name][kind][3]);
    expect(outcome.message ?? "").not.toContain("maxTextSize");
  });
});
