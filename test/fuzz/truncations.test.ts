import { join } from "node:path";
import { FORMAT_NAMES, corpus } from "./corpus";
import { judgeCut } from "./judge";

// Under jest, mapping each error's stack to the sources takes far longer than the load.
Error.stackTraceLimit = 0;

describe.each(FORMAT_NAMES)("%s", (formatName) => {
  test.each(corpus(join(__dirname, "../.."), formatName))(
    "$name, cut anywhere, is refused or has lost nothing",
    (sample) => {
      const faults = Array.from(sample.bytes, (_, length) => ({
        length,
        ...judgeCut(sample, length),
      })).filter(({ outcome }) => outcome === "fault");
      expect(faults).toEqual([]);
    },
  );
});
