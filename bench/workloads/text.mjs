import { binary, t } from "cereal-ts";
import { avro, avroArray, ours, packers, proto } from "../peers/index.mjs";
import { seeded } from "../random.mjs";

const ALPHABETS = [
  undefined,
  "aeioulnrstéüñç",
  "абвгдежзиклмнопрст",
  "日本語中文字体山川水火木金土",
  "abcdefghij😀🚀",
];

export function makeTexts(count) {
  const { int, list, words } = seeded(3);
  return list(count, (index) => words(int(10, 400), ALPHABETS[index % ALPHABETS.length]));
}

export default {
  sizes: [2000],
  make: makeTexts,
  contenders: {
    strings: () => ours(binary, t.vector(t.string)),
    avsc: () => avro(avroArray("string")),
    protobufjs: () => proto("message Root { repeated string texts = 1; }", "texts"),
    ...packers,
  },
};
