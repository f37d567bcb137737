import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Where C++ does not get its values back from its own file either, what it gets instead. */
function knownLimit({ name, hasMultimap }) {
  // Its JSON reader ends a string at a NUL.
  if (name === "not-for-xml.json") return "differs";
  // Loading reverses a multimap's entries under one key, and swapping bytes reverses a C array.
  if (hasMultimap || name.startsWith("associative.") || name === "c-array.be.pbin")
    return "reversed";
}

function verdicts(program, folder) {
  const lines = program("check", folder).trimEnd().split("\n");
  return new Map(lines.map((line) => /^(\S+) (.*)/.exec(line).slice(1)));
}

/** C++ loads what we save, and finds its own values. */
export function checkCppLoads(fixtures, { program, theirs, ours }) {
  for (const { name, save, value } of fixtures) writeFileSync(join(ours, name), save(value));
  const [ofOurs, ofTheirs] = [verdicts(program, ours), verdicts(program, theirs)];
  const faults = fixtures.filter((fixture) => {
    const isLimited = ofTheirs.get(fixture.name) === (knownLimit(fixture) ?? "same");
    return ofOurs.get(fixture.name) !== (isLimited ? ofTheirs.get(fixture.name) : "same");
  });
  const report = faults.map(
    ({ name }) => `${name}: ${ofOurs.get(name)} (its own file: ${ofTheirs.get(name)})`,
  );
  assert.deepEqual(report, []);
}

/** We load what C++ saved, and find our own values, shared where they were shared. */
export function checkOurLoad({ name, load, save, value }, folder) {
  const loaded = load(readFileSync(join(folder, name)), { unknownFields: "error" });
  assert.deepEqual({ [name]: loaded }, { [name]: value });
  assert.ok(save(loaded).equals(save(value)), `${name} saves differently once loaded`);
}

// A JSON line that holds one floating-point number, and what surrounds the number.
const FLOAT_LINE = /^( *(?:"\w+": )?)(-?\d+(?:\.\d+(?:e-?\d+)?|e-?\d+))(,?)$/;

/** Whether the lines differ only in which digits they give for one double, ours being no longer. */
function isSameDouble(theirs, ours) {
  const [a, b] = [FLOAT_LINE.exec(theirs), FLOAT_LINE.exec(ours)];
  if (!a || !b || a[1] !== b[1] || a[3] !== b[3]) return false;
  const digits = (text) => text.replace(/e.*|[-.]/g, "").replace(/^0+|0+$/g, "");
  const shortest = digits(Number(a[2]).toExponential());
  return Number(a[2]) === Number(b[2]) && digits(a[2]) !== shortest && digits(b[2]) === shortest;
}

/** We save the bytes that C++ saves, but for the digits in JSON. Returns how many files are equal. */
export function checkOurBytes(fixtures, folder) {
  const lines = (bytes) => bytes.toString("latin1").split("\n");
  const otherDigits = new Set();
  let identical = 0;
  for (const { name, save, value, options } of fixtures) {
    const [theirs, ours] = [readFileSync(join(folder, name)), save(value)].map(lines);
    assert.equal(ours.length, theirs.length, `${name} has another number of lines`);
    const differing = [...theirs.keys()].filter((index) => theirs[index] !== ours[index]);
    if (differing.length === 0) identical++;
    for (const index of differing) {
      // A precision cuts the digits off, so it may differ just where all the digits did.
      const place = `${name.replace(/-precision\d+/, "")}:${index}`;
      const isAllowed = options.precision
        ? otherDigits.has(place)
        : name.endsWith(".json") && isSameDouble(theirs[index], ours[index]);
      if (!isAllowed) assert.equal(`${name}: ${ours[index]}`, `${name}: ${theirs[index]}`);
      otherDigits.add(place);
    }
  }
  return identical;
}
