import { binary, t } from "cereal-ts";
import { avro, avroArray, nativeJson, nodeV8, ours, packers, proto } from "../peers/index.mjs";
import { seeded } from "../random.mjs";

const plainCopy = {
  name: "plain copy",
  role: "reference",
  save: (numbers) => new Uint8Array(numbers.buffer).slice(),
  load: (bytes) => new Float64Array(bytes.slice().buffer),
};

export default function doubles() {
  const { fraction, list } = seeded(2);
  const numbers = list(1_000_000, () => fraction() * 1000);
  const asArray = (contender) => ({ ...contender, value: numbers });
  return {
    title: "A million doubles",
    note: "A load that takes next to no time returns a view of its input, not a copy.",
    value: Float64Array.from(numbers),
    contenders: [
      ours("binary", binary, t.typedArray(Float64Array)),
      asArray(ours("binary, plain array", binary, t.vector(t.float64))),
      plainCopy,
      asArray(avro(avroArray("double"))),
      asArray(proto("message Root { repeated double numbers = 1; }", "numbers")),
      ...packers({ moreTypes: true }).slice(0, 2),
      nodeV8,
      asArray(nativeJson),
    ],
  };
}
