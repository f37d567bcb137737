import { ArchiveError, binary, t, xml } from "cereal-ts";
import { Dice } from "../../fuzz/dice";
import { dynamic } from "../../golden/cases/dynamic";
import { expectError, formats, hex } from "../../support/formats";
import { Any, expectSame, framed, fromPlain } from "./support";

// Under jest, mapping each error's stack to the sources takes far longer than the load.
Error.stackTraceLimit = 0;

test.each([
  ['{"a":[{"~Date":"2023-02-30T00:00:00Z"}]}', "wrong_type", "a[0]: expected null, or a time"],
  ['{"~Date":"1"}', "wrong_type", 'found "1" (line 1, column 1'],
  ['{"~Date":null,"a":1}', "malformed", 'cannot also have the key "a"'],
  ['{"~Date":null,"~Set":[]}', "malformed", 'cannot also have the key "~Set"'],
  ['{"a":1,"a":2}', "duplicate_key", '"a" occurs twice'],
  ['{"~Set":[1,1]}', "duplicate_key", "1 occurs twice"],
  ['{"~Map":[[1]]}', "wrong_type", "[key, value]"],
  ['{"~ref":1}', "pointer", "refers to nothing"],
  ['[{"~id":1},{"~id":1}]', "pointer", "defined twice"],
  ['{"~id":1,"~ref":1}', "malformed", "no reference"],
  ['{"~id":1,"~Uint8Array":{"~ref":1}}', "wrong_type", "a buffer"],
  ['[{"~id":1,"~value":[1]},{"~Set":{"~ref":1}},{"~Set":{"~ref":1}}]', "malformed", "same stored"],
  ['{"~Uint8Array":4000000000}', "wrong_type", "a buffer"],
  ['{"~Uint8Array":[{"~ArrayBuffer":"AQ=="},0,4000000000]}', "wrong_type", "that fits"],
  ['{"~Array":{"length":5000000000}}', "wrong_type", "the length of an array"],
  ['{"~Array":{"length":1,"4000000000":1}}', "out_of_range", "an index below 1"],
  ['{"~bigint":"0x10"}', "wrong_type", "digits"],
  ['{"~number":"1"}', "wrong_type", '"NaN"'],
  ['{"~string":"%zz"}', "wrong_type", "four hex digits"],
  ['{"~RegExp":["(",""]}', "wrong_type", "valid"],
  ['{"~URL":"nowhere"}', "wrong_type", "valid"],
  ['{"~Error":{"class":"Function"}}', "polymorphic", '"Function" is not listed'],
  ['{"~DOMException":["a",1,null]}', "wrong_type", "[name, message, stack]"],
  ['{"~parts":1}', "wrong_type", "an array as ~parts"],
  ['{"~class:constructor":{}}', "polymorphic", '"constructor" is not listed'],
  ['{"~kind":["Later",1]}', "version", "upgrade"],
])("%s is refused", (text, code, message) => {
  expectError(() => fromPlain(text), code, message);
});

test("too many digits are refused", () => {
  expectError(() => fromPlain(`{"~bigint":"${"9".repeat(100_001)}"}`), "limit", "100000 digits");
});

test.each(["NullPrototype", "Array", "Error"])("__proto__ in a ~%s stays data", (tag) => {
  const hostile = '"__proto__":{"~ref":1}';
  const payload = {
    NullPrototype: hostile,
    Array: `"length":0,${hostile}`,
    Error: `"class":"Error",${hostile},"fields":{${hostile}}`,
  }[tag];
  const [loaded, target] = fromPlain(`[{"~${tag}":{${payload}}},{"~id":1,"admin":true}]`);
  expect(loaded.admin).toBeUndefined();
  expect(Object.getOwnPropertyDescriptor(loaded, "__proto__").value).toBe(target);
});

test("an element that names no kind is refused", () => {
  const text = "<cereal><value0><text>a</text></value0></cereal>";
  expectError(() => xml.decode(text, Any), "wrong_type", 'null, found "text"');
});

test.each([
  ["an unknown tag", "0000 ff", "malformed"],
  ["a false length of an array", "0000 eb ffffffff0f", "truncated"],
  ["a false length of a buffer", "0000 f2 ffffffff0f", "truncated"],
  ["a false length of a string", "0001 0261 42", "truncated"],
  ["a false count of keys", "0000 ec ffffffff0f", "truncated"],
  ["a false count of instances", "ffffffff0f 00 e1", "truncated"],
  ["an endless varint", `0000 ee ${"ff".repeat(9)}`, "malformed"],
  ["a reference to nothing", "0000 c1 ee01", "malformed"],
  ["a view that is its own buffer", "0000 f310 ee00", "malformed"],
  ["a number as a buffer", "0000 f310 e6ffffff7f", "wrong_type"],
  ["a copy of a view", "0000 f308 f310 f200", "malformed"],
  ["an unknown shape", "0000 80", "malformed"],
  ["a repeated key", "0000 ec02 40 40 01 01", "duplicate_key"],
  ["an unknown kind", "0000 f37f e1", "version"],
  ["an unlisted class", "01 00 0241 00 f5", "polymorphic"],
  ["endless nesting", `0000 ${"c1".repeat(100_000)} 00`, "malformed"],
  ["endless bigints", `0000 ${"e9".repeat(100_000)} 00`, "malformed"],
  ["holes in a plain array", "0001 0c6c656e677468 f301 f303 ec01 46 e6ffffff7f", "wrong_type"],
  ["half a millisecond", "0000 f1 000000000000e03f", "out_of_range"],
  ["text that is not UTF-8", "0001 02ff 41", "encoding"],
  ["bytes left over", "0000 00 00", "malformed"],
  ["text left over", "0001 0261 00", "malformed"],
])("binary with %s is refused", (_, digits, code) => {
  expectError(() => binary.decode(hex(framed(digits)), Any), code);
});

test("an error in binary has its offset", () => {
  const bytes = hex(`07 ${framed("0000 c2 00 ff")}`);
  expect(expectError(() => binary.decode(bytes, t.pair(t.uint8, Any)), "malformed").offset).toBe(
    14,
  );
});

test.each(formats)("damaged $name is refused, or loads and saves again", ({ format, isText }) => {
  const { type, value, options } = dynamic;
  const whole = Buffer.from(format.encode(value, type, options));
  let loads = 0;
  for (let round = 0; round < (isText ? 50 : 400); round++) {
    const dice = new Dice(11, round);
    const input = Buffer.from(whole);
    input[dice.below(input.length)] = whole[dice.below(whole.length)];
    let loaded;
    try {
      loaded = format.decode(input, type);
    } catch (error) {
      expect(error).toBeInstanceOf(ArchiveError);
      expect(error.message).not.toContain("a hook threw");
      continue;
    }
    loads++;
    expectSame(format.decode(format.encode(loaded, type), type), loaded);
  }
  expect(loads).toBeGreaterThan(0);
});
