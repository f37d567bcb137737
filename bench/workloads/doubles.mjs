import { binary, t } from "cereal-ts";
import { ours } from "../peers/index.mjs";
import { seeded } from "../random.mjs";

export default {
  sizes: [1_000_000],
  make: (count) => Float64Array.from({ length: count }, seeded(2).fraction),
  contenders: {
    typedArray: () => ours(binary, t.typedArray(Float64Array)),
    "a plain copy": () => ({
      save: (numbers) => new Uint8Array(numbers.buffer).slice(),
      load: (bytes) => new Float64Array(bytes.slice().buffer),
    }),
  },
};
