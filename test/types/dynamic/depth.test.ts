import { binary, json, nameValue, xml } from "cereal-ts";
import { expectError } from "../../support/formats";
import { runs } from "../../support/runs";
import { Any, expectSame, ways } from "./support";

function chain(length, end = null) {
  let next = end;
  for (let index = length - 1; index >= 0; index--) next = { index, next };
  return next;
}

// The first links are nested, and so indented, before the rest is stored flat.
const INDENTED_START = 300_000;

test.each([
  ["binary", runs(1_000_000), binary, 7],
  ["json", runs(100_000), json, 150],
  ["nameValue", runs(100_000), nameValue, 150],
  ["xml", runs(100_000), xml, 450],
])("%s holds a chain of %d, in linear size", (_, length, format, bytesEach) => {
  const stored = format.encode(chain(length), Any);
  expect(stored.length).toBeLessThan(INDENTED_START + length * bytesEach);
  let count = 0;
  for (let link = format.decode(stored, Any); link?.index === count; link = link.next) count++;
  expect(count).toBe(length);
});

const links = [
  (next) => [next],
  (next) => new Map([[next, 1]]),
  (next) => new Set([next]),
  (next) => Object.assign(Object.create(null), { next }),
  (next) => Object.assign(Array(2), { 1: next }),
  (next) => ({ view: new Int8Array(new ArrayBuffer(2), 1), pattern: /a/, next }),
  (cause) => {
    const error = new Error("", { cause });
    delete error.stack;
    return Object.assign(error, { more: [[1]] });
  },
];

test.each(ways)("$name holds a long chain of every container", ({ copy }) => {
  let value = null;
  for (const link of links) for (let count = 0; count < 400; count++) value = link(value);
  for (let count = 0; count < 1000; count++) value = links[count % links.length](value);
  expectSame(copy(value), value);
});

test.each(ways)("$name gives the path of a refusal in a part that is stored flat", ({ save }) => {
  const error = expectError(() => save(chain(300, Symbol())), "wrong_type");
  expect(error.path).toBe(Array(300).fill("next").join("."));
});
