// Compares the working tree with each release: what a release loaded, it must load too.
//
//   node test/releases/run.mjs [values] [stores] [depth] [known-breaks]
//     [--seeds 1200 | --seed 17] [--candidate 0.2.0]

import { parseArgs } from "node:util";
import { RELEASES, buildRelease, buildToday } from "./build.mjs";
import { compareDepth } from "./depth.mjs";
import { findKnownBreaks } from "./known-breaks.mjs";
import { compareStores } from "./stores.mjs";
import { compareValues } from "./values.mjs";

const DEFAULT_PARTS = ["values", "stores", "depth", "known-breaks"];
// A store costs about as much as this many values.
const STORE_COST = 8;
// Enough to meet the rarest known break.
const KNOWN_BREAK_SEEDS = 5000;
const FAULTS_SHOWN = 6;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seeds: { type: "string", default: "1200" },
    seed: { type: "string" },
    candidate: { type: "string" },
  },
});
const parts = positionals.length > 0 ? positionals : DEFAULT_PARTS;
const seedsUpTo = (count) =>
  flags.seed ? [+flags.seed] : Array.from({ length: count }, (_, n) => n);

function report(title, { compared, faults, excused = {} }) {
  console.log(`${title}: ${compared} compared, ${faults.length} faults`);
  for (const [name, count] of Object.entries(excused)) console.log(`  ${count} excepted: ${name}`);
  for (const fault of faults.slice(0, FAULTS_SHOWN)) console.log(fault);
  if (faults.length > 0 || (compared === 0 && !flags.seed)) process.exitCode = 1;
}

const candidateUrl = flags.candidate ? buildRelease(flags.candidate) : buildToday();
const candidate = await import(candidateUrl);
const urls = Object.fromEntries(Object.keys(RELEASES).map((each) => [each, buildRelease(each)]));

for (const [version, url] of Object.entries(urls)) {
  const release = await import(url);
  if (parts.includes("values"))
    report(`values of ${version}`, compareValues(release, candidate, seedsUpTo(+flags.seeds)));
  if (parts.includes("stores") && release.openStore) {
    const seeds = seedsUpTo(flags.seeds / STORE_COST);
    report(`stores of ${version}`, await compareStores(release, candidate, seeds));
  }
}

if (parts.includes("depth")) report("depth", await compareDepth(urls, candidateUrl));

if (parts.includes("known-breaks")) {
  const [first, second] = [await import(urls["0.1.0"]), await import(urls["0.2.0"])];
  for (const [name, count] of findKnownBreaks(first, second, seedsUpTo(KNOWN_BREAK_SEEDS))) {
    console.log(`known break in 0.2.0, found ${count} times: ${name}`);
    if (count === 0) process.exitCode = 1;
  }
}
