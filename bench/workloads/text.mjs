import { binary, json, t } from "cereal-ts";
import {
  avro,
  avroArray,
  deValue,
  nativeJson,
  nodeV8,
  ours,
  packers,
  proto,
} from "../peers/index.mjs";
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

export default function text() {
  return {
    title: "2,000 long strings, four in five not ASCII",
    value: makeTexts(2000),
    contenders: [
      ours("binary", binary, t.vector(t.string)),
      ours("JSON, compact", json, t.vector(t.string), { indent: 0 }),
      avro(avroArray("string")),
      proto("message Root { repeated string texts = 1; }", "texts"),
      ...packers(),
      nodeV8,
      nativeJson,
      deValue,
    ],
  };
}
