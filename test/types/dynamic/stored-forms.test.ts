// Each value with its text and its bytes, worked out from docs/dynamic.md.

import { binary, nameValue, portableBinary, serializedSize, xml } from "cereal-ts";
import { hex } from "../../support/formats";
import { Any, expectSame, framed, fromPlain, toPlain, ways } from "./support";

/** The head of a block with no instances, and this text as its one run. */
const text = (all) =>
  `00 01 ${Buffer.of(2 * Buffer.byteLength(all), ...Buffer.from(all)).toString("hex")}`;
const NONE = "00 00";

const bare = (error) => (delete error.stack, error);
const twice = (value) => [value, value];
const loop = {};
loop.me = loop;
const { buffer } = Uint8Array.of(1, 2, 3, 4);

// prettier-ignore
const rows = [
  [undefined, '{"~undefined":null}', `${NONE} e0`],
  [null, "null", `${NONE} e1`],
  [[false, true], "[false,true]", `${NONE} c2 e2 e3`],
  [[0, 63, 64, 255], "[0,63,64,255]", `${NONE} c4 00 3f e440 e4ff`],
  [[-1, 256, 32768, -32769], "[-1,256,32768,-32769]", `${NONE} c4 e5ffff e50001 e600800000 e6ff7fffff`],
  [[1.5, 0.1, 2 ** 31], "[1.5,0.1,2147483648]", `${NONE} c3 e70000c03f e89a9999999999b93f e70000004f`],
  [-0, '{"~number":"-0"}', `${NONE} e700000080`],
  [NaN, '{"~number":"NaN"}', `${NONE} e8000000000000f87f`],
  [-Infinity, '{"~number":"-Infinity"}', `${NONE} e7000080ff`],
  [-12n, '{"~bigint":"-12"}', `${text("-12")} e9 43`],
  [["", "é", "😀"], '["","é","😀"]', `${text("é😀")} c3 40 41 42`],
  ["a".repeat(64), `"${"a".repeat(64)}"`, `0001 8001 ${"61".repeat(64)} ea40`],
  ["%\ud800", '{"~string":"%0025%d800"}', "0001 09 2500 00d8 42"],
  ["\0", '"\\u0000"', `${text("\0")} 41`],
  [Array(32).fill(1), `[${Array(32).fill(1)}]`, `${NONE} eb20 ${"01".repeat(32)}`],
  [{}, "{}", `${NONE} ec00`],
  [[{ a: 1, b: "x" }, { a: 2, b: "y" }], '[{"a":1,"b":"x"},{"a":2,"b":"y"}]', `${text("abxy")} c2 ec02 41 41 01 41 80 02 41`],
  [{ "~id": 1 }, '{"~key:~id":1}', `${text("~id")} ec01 43 01`],
  [{ "~/*": 1 }, '{"~/*":1}', `${text("~/*")} ec01 43 01`],
  [loop, '{"~id":1,"me":{"~ref":1}}', `${text("me")} ec01 42 ee00`],
  [twice([]), '[{"~id":1,"~value":[]},{"~ref":1}]', `${NONE} c2 c0 ee01`],
  [new Map([[1, 2]]), '{"~Map":[[1,2]]}', `${NONE} ef01 01 02`],
  [new Set([1, 2]), '{"~Set":[1,2]}', `${NONE} f002 01 02`],
  [new Date(1), '{"~Date":"1970-01-01T00:00:00.001Z"}', `${NONE} f1000000000000f03f`],
  [new Date(NaN), '{"~Date":null}', `${NONE} f1000000000000f87f`],
  [buffer, '{"~ArrayBuffer":"AQIDBA=="}', `${NONE} f204 01020304`],
  [Object.create(null), '{"~NullPrototype":{}}', `${NONE} f302 ec00`],
  [Object.assign(Array(3), { 1: 7 }), '{"~Array":{"1":7,"length":3}}', `${text("1length")} f303 ec02 41 46 07 03`],
  [bare(new TypeError("m", { cause: 1 })), '{"~Error":{"class":"TypeError","message":"m","cause":1}}', `${text("classmessagecauseTypeErrorm")} f306 ec03 45 47 45 49 41 01`],
  [Object.assign(new DOMException("m", "n"), { stack: "s" }), '{"~DOMException":["n","m","s"]}', `${text("nms")} f323 c3 41 41 41`],
  [/a/g, '{"~RegExp":["a","g"]}', `${text("ag")} f309 c2 41 41`],
  [Object(5), '{"~Boxed":5}', `${NONE} f30a 05`],
  [new URL("a:b"), '{"~URL":"a:b"}', `${text("a:b")} f30b 43`],
  [new URLSearchParams("a=b"), '{"~URLSearchParams":"a=b"}', `${text("a=b")} f30c 43`],
  [Buffer.from("hi"), '{"~Buffer":{"~ArrayBuffer":"aGk="}}', `${NONE} f30d f202 6869`],
  [new DataView(buffer, 1, 2), '{"~DataView":[{"~ArrayBuffer":"AQIDBA=="},1,2]}', `${NONE} f30e c3 f204 01020304 01 02`],
  [Int16Array.of(-2), '{"~Int16Array":{"~ArrayBuffer":"/v8="}}', `${NONE} f312 f202 feff`],
  [BigUint64Array.of(), '{"~BigUint64Array":{"~ArrayBuffer":""}}', `${NONE} f31a f200`],
].map(([value, text, bytes]) => ({ value, text, bytes: framed(bytes) }));

describe.each(rows)("$text", ({ value, text, bytes }) => {
  test("is stored so", () => {
    expect(toPlain(value)).toBe(text);
    expect(binary.encode(value, Any)).toEqual(hex(bytes));
    expect(portableBinary.encode(value, Any)).toEqual(hex(`01${bytes}`));
    expect(serializedSize(value, Any)).toBe(hex(bytes).length);
  });

  test("loads from there", () => {
    expectSame(fromPlain(text), value);
    expectSame(binary.decode(hex(bytes), Any), value);
  });

  test("comes back from every format, alone and shared", () => {
    for (const { copy } of ways) {
      expectSame(copy(value), value);
      expectSame(copy({ a: value, b: [value] }), { a: value, b: [value] });
    }
  });
});

test("binary puts off what has 64 objects around it", () => {
  let value = [7];
  for (let level = 0; level < 64; level++) value = [value];
  const bytes = hex(framed(`${NONE} ${"c1".repeat(64)} f401 c1 07`));
  expect(binary.encode(value, Any)).toEqual(bytes);
  expect(binary.decode(bytes, Any)).toEqual(value);
});

test("the 65th shape takes a varint", () => {
  const first = Array.from({ length: 65 }, (_, index) => ({ [`k${index}`]: 0 }));
  const bytes = binary.encode([first, { k63: 1 }, { k64: 2 }], Any);
  expect(bytes.slice(-5)).toEqual(hex("bf 01 ed40 02"));
  expect(binary.decode(bytes, Any)).toEqual([first, { k63: 1 }, { k64: 2 }]);
});

test("text stores flat what has 200 objects around it", () => {
  let value = [7];
  for (let level = 0; level < 200; level++) value = [value];
  const text = `{"~value":${"[".repeat(200)}{"~ref":1}${"]".repeat(200)},"~parts":[{"~id":1,"~value":[7]}]}`;
  expect(toPlain(value)).toBe(text);
  expect(fromPlain(text)).toEqual(value);
});

test("XML names each value for its kind", () => {
  const value = { "a b": [1, "1", true, null], nul: "\0" };
  const text =
    '<?xml version="1.0" encoding="utf-8"?><cereal><value0><object>' +
    '<value0><key>a b</key><array size="dynamic">' +
    "<value0><number>1</number></value0><value1><string>1</string></value1>" +
    "<value2><boolean>true</boolean></value2><value3><null/></value3></array></value0>" +
    "<value1><key>nul</key><object><value0><key>~string</key><string>%0000</string></value0>" +
    "</object></value1></object></value0></cereal>";
  expect(xml.encode(value, Any, { indent: 0 })).toBe(text);
  expect(xml.decode(text, Any)).toEqual(value);
});

test("name = value holds plain data as itself", () => {
  const text = 'volume = 5\ntags = [ "a", "b" ]\n';
  expect(nameValue.encode({ volume: 5, tags: ["a", "b"] }, Any, { inline: true })).toBe(text);
});
