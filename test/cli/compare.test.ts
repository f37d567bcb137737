import { difference } from "../../src/cli/sample/compare";
import { readSample } from "../../src/cli/sample/read";

const compare = (...texts: string[]) => {
  const [given, saved] = texts.map((text) => readSample("sample", Buffer.from(text), "json", {}));
  return difference(given, saved);
};
const pointer = (id, data = "") =>
  `{"ptr_wrapper":{"id":${data ? `${2 ** 31 + id},"data":${data}` : id}}}`;
const TAG = '"cereal_class_version":1';

test.each([
  ['{"a":1e2,"b":30}', '{"b":30.0,"a":100.0}'],
  [`[${pointer(5, "{}")},${pointer(5)}]`, `[${pointer(1, "{}")},${pointer(1)}]`],
  [`[{${TAG}},{${TAG}}]`, `[{${TAG}},{}]`],
])("%s is the same document as %s", (given, saved) => {
  expect(compare(given, saved)).toBeUndefined();
});

test.each([
  ['{"a":1,"b":2}', '{"a":1}', 'the root: the key "b" is not saved'],
  ['{"a":1}', '{"a":1,"b":2}', 'the root: the key "b" is added'],
  ['{"a":1,"a":2}', '{"a":2,"a":1}', "a: 1 is saved as 2"],
  ["[0.1]", "[0.10000000149011612]", "[0]: 0.1 is saved as 0.10000000149011612"],
  ["[-0.0]", "[0]", "[0]: -0.0 is saved as 0"],
  ['["1"]', "[1]", '[0]: "1" is saved as 1'],
  ["[[1]]", "[[]]", "[0]: an array of 1 is saved as an array of 0"],
  ["[{}]", "[[]]", "[0]: an object is saved as an array of 0"],
  [
    `{"a":{${TAG}},"b":{${TAG}}}`,
    `{"a":{${TAG}},"b":{}}`,
    "b: the class version 1 is saved as (none)",
  ],
  [
    `[${pointer(1, "{}")},${pointer(1)}]`,
    `[${pointer(1, "{}")},${pointer(2, "{}")}]`,
    "[1]: the pointer is saved as pointing to another object",
  ],
  [`[${pointer(1, "[1]")}]`, `[${pointer(1, "[2]")}]`, "[0][0]: 1 is saved as 2"],
])("%s differs from %s", (given, saved, reason) => {
  expect(compare(given, saved)).toContain(`${reason} (line 1, column`);
});
