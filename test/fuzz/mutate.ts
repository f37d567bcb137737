// Damage is done to strings of one character a byte, which are easier to cut up than arrays.

import type { Sample } from "./corpus";
import { Dice } from "./dice";

type Mutation = (text: string, dice: Dice, donor: string) => string;

const latin1 = (bytes: Uint8Array) => Buffer.from(bytes).toString("latin1");

function splice(text: string, at: number, count: number, insert = ""): string {
  return text.slice(0, at) + insert + text.slice(at + count);
}

function piece(text: string, dice: Dice): string {
  const at = dice.below(text.length);
  return text.slice(at, at + 1 + dice.below(dice.pick([4, 16, 200])));
}

/** Replaces one of the matches of `pattern`. */
function replacing(pattern: RegExp, replace: (match: string, dice: Dice, all: string[]) => string) {
  return (text: string, dice: Dice) => {
    const matches = [...text.matchAll(pattern)];
    if (matches.length === 0) return text;
    const { 0: match, index } = dice.pick(matches);
    const all = matches.map(([each]) => each);
    return splice(text, index, match.length, replace(match, dice, all));
  };
}

function overwriting(bytes: (dice: Dice) => string): Mutation {
  return (text, dice) => {
    const insert = bytes(dice);
    return splice(text, dice.below(text.length), insert.length, insert);
  };
}

function inserting(bytes: (dice: Dice, text: string, donor: string) => string): Mutation {
  return (text, dice, donor) =>
    splice(text, dice.below(text.length + 1), 0, bytes(dice, text, donor));
}

const anyByte = (dice: Dice) => String.fromCharCode(dice.below(256));

const BLIND: Mutation[] = [
  (text, dice) => {
    const at = dice.below(text.length);
    return splice(text, at, 1, String.fromCharCode(text.charCodeAt(at) ^ (1 << dice.below(8))));
  },
  (text, dice) => splice(text, dice.below(text.length), 1 + dice.below(dice.pick([1, 8, 64]))),
  overwriting(anyByte),
  overwriting((dice) => dice.pick(["\0", "\xff"]).repeat(1 + dice.below(16))),
  inserting(anyByte),
  inserting((dice, text) => piece(text, dice).repeat(dice.pick([1, 1, 2, 50]))),
  inserting((dice, _text, donor) => piece(donor, dice)),
];

/** Around the ends of each integer type, the flags of pointer ids, and the default limits. */
const EDGES = [0, 1, 2, 7, 8, 15, 16, 20, 30, 31, 32, 53, 63, 64].flatMap((power) =>
  [-1n, 0n, 1n, 2n].map((step) => (1n << BigInt(power)) + step),
);

function storedEdge(dice: Dice): string {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt.asUintN(64, dice.pick(EDGES)));
  const stored = bytes.subarray(0, dice.pick([1, 2, 4, 8]));
  return latin1(dice.below(2) ? stored : stored.reverse());
}

const BINARY: Mutation[] = [
  ...BLIND,
  overwriting(storedEdge),
  overwriting(storedEdge),
  // Size tags, ids, versions and indexes are the small numbers.
  replacing(/[\0-\t]/g, (_match, dice) => String.fromCharCode(dice.below(6))),
];

// prettier-ignore
const VALUES = [
  "", "-", "-0", "-1", "+1", "1.", ".5", "1.5", "1,5", "1e2", "1e", "1e400", "1e-400", "0x10", "007",
  "1e99999999999999999999", "0e99999999999999999999", "9".repeat(400), `0.${"0".repeat(1200)}1`,
  "NaN", "-nan", "inf", "-Infinity", "true", "False", "null", '""', '"1"', "[]", "{}", "[[]]", "<a/>",
];

// prettier-ignore
const NAMES = [
  "__proto__", "constructor", "toString", "length", "value0", "value1", "cereal", "id", "data",
  "cereal_class_version", "polymorphic_id", "polymorphic_name", "ptr_wrapper", "valid", "index",
];

// prettier-ignore
const SYNTAX = [
  ..."{}[]<>/=:,\"'\\&#;?! \t\r\n\0",
  "//", "/*", "*/", "\\u", "\\ud800", "\\udc00", "\\u0000", "\\n", "\r\n",
  "<!--", "-->", "<!-- -->", "<![CDATA[", "]]>", "<![CDATA[<]]>", "<?", "?>", "<?a b?>", "<!DOCTYPE a>",
  "<a>", "</a>", "<a/>", "</", "/>", ' a="b"', ' xml:space="preserve"', ' size="dynamic"',
  "&amp;", "&a;", "&#", "&#0;", "&#13;", "&#xd800;", "&#xffff;", "&#x110000;", "&#99999999999;",
  "\xef\xbb\xbf", "\xff\xfe", "\xc2\xa0", "\xc3\xa9", "\xe2\x80\xa8", "\xed\xa0\x80", "\xf0\x9f\x98\x80",
];

const NUMBER = /(?<![\w.])-?\d[\w.+-]*/g;
const NAME = /[a-z_]\w*/gi;
const LINE = /.*\n/g;
const STRING = /(?<=[:=] ")[^"\n]*|(?<=>)[^<\n]*(?=<\/)/g;

// Most of these leave the syntax whole, so that the damage gets past the parser to the types.
const TEXT: Mutation[] = [
  (text, dice, donor) => dice.pick(BLIND)(text, dice, donor),
  (text, dice, donor) => dice.pick(BLIND)(text, dice, donor),
  inserting((dice) => dice.pick(SYNTAX)),
  inserting((dice) => dice.pick(SYNTAX).repeat(dice.pick([1, 2, 2000]))),
  replacing(/[<>{}[\],]/g, (match, dice) => dice.pick([match, ""]) + dice.pick(SYNTAX)),
  replacing(NUMBER, (_match, dice) => String(dice.pick(EDGES))),
  replacing(NUMBER, (_match, dice) => dice.pick(VALUES)),
  replacing(NUMBER, (_match, dice, all) => dice.pick(all)),
  replacing(STRING, (_match, dice) => dice.pick([...VALUES, ...NAMES, ...SYNTAX])),
  replacing(STRING, (match, dice) => splice(match, dice.below(match.length), 1, dice.pick(SYNTAX))),
  replacing(NAME, (_match, dice, all) => dice.pick(dice.pick([NAMES, all]))),
  replacing(LINE, (match, dice, all) => dice.pick(["", match + match, dice.pick(all) + match])),
  // Both tags of an element, or every key of one name.
  (text, dice) => {
    const names = text.match(NAME) ?? NAMES;
    const pattern = new RegExp(`\\b${dice.pick(names)}\\b`, "g");
    return text.replace(pattern, dice.pick(dice.pick([NAMES, names])));
  },
  // A whole node: the lines from its first to the next with the same indent that closes it.
  replacing(/^([ \t]+)\S.*\n(?:\1[{[]\n)?(?:\1[ \t].*\n)+\1\S.*\n/gm, (match, dice, all) =>
    dice.pick(["", match + match, dice.pick(all)]),
  ),
];

function inAnotherEncoding(text: string, dice: Dice): Buffer {
  if (dice.below(3) === 0) return Buffer.from(text.replace("utf-8", "windows-1252"), "latin1");
  const wide = Buffer.from(dice.pick(["", "\ufeff"]) + Buffer.from(text, "latin1"), "utf16le");
  if (dice.below(2)) wide.swap16();
  return dice.below(2) ? wide : Buffer.from(dice.pick(BLIND)(latin1(wide), dice, text), "latin1");
}

/** Input number `index` of the run with this seed, and the sample that it was made from. */
export function mutant(samples: Sample[], seed: number, index: number) {
  const dice = new Dice(seed, index);
  // The larger of two, since large files have more places to damage.
  const [one, other] = [dice.pick(samples), dice.pick(samples)];
  const [sample, donor] = one.bytes.length > other.bytes.length ? [one, other] : [other, one];
  const isText = !/binary/i.test(sample.format.name);
  let text = latin1(sample.bytes);
  for (let count = dice.pick([1, 1, 1, 1, 2, 2, 3, 6]); count > 0; count--) {
    text = dice.pick(isText ? TEXT : BINARY)(text, dice, latin1(donor.bytes));
  }
  const input =
    isText && dice.below(30) === 0 ? inAnotherEncoding(text, dice) : Buffer.from(text, "latin1");
  const options = dice.pick([{}, {}, { unknownFields: "error" }, { generateCode: false }]);
  return { sample: { ...sample, options: { ...sample.options, ...options } }, input };
}
