import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { NODE_24 } from "../test/package/tools.mjs";
import { MAIN, MORE } from "./cases.mjs";
import { measure, ratioTable, timeTable } from "./compare.mjs";
import { measureWeights } from "./heap.mjs";
import { measureScaling } from "./scaling.mjs";
import { measureStores } from "./store.mjs";

const STREAM = new URL("stream.mjs", import.meta.url);

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string", default: "" },
    node: { type: "string", default: "" },
    passes: { type: "string", default: "2" },
    rounds: { type: "string", default: "3" },
    write: { type: "boolean" },
  },
});
const only = new RegExp(values.only);
const settings = { passes: Number(values.passes), rounds: Number(values.rounds) };

function nodeAt(path) {
  const version = execFileSync(path, ["--version"], { encoding: "utf8" }).trim();
  return { path, version, name: `Node ${parseInt(version.slice(1))}` };
}

const both = new Map([process.execPath, NODE_24].map(nodeAt).map((node) => [node.name, node]));
const nodes = [...both.values()].filter(({ name }) => name.includes(values.node));

async function speedOf(all) {
  const cases = all.filter(({ label }) => only.test(label));
  const resultOf = await measure(cases, nodes, settings);
  console.log(`${timeTable(resultOf, cases, nodes)}\n`);
  const machine = `${cpus().length} cores of ${cpus()[0].model.trim()}, ${process.platform} ${process.arch}`;
  const run = `Node ${nodes.map(({ version }) => version).join(" and ")} on ${machine}; ${settings.passes} passes of ${settings.rounds} rounds.`;
  return `${ratioTable(resultOf, cases, nodes)}\n\n${run}`;
}

const PARTS = {
  main: () => speedOf(MAIN),
  more: () => speedOf(MORE),
  store: () => measureStores(nodes, only, settings),
  stream: () => `${execFileSync(process.execPath, [fileURLToPath(STREAM)])}`.trim(),
  weights: measureWeights,
  scaling: () => measureScaling(only),
};

for (const part of positionals.length > 0 ? positionals : ["main"]) {
  if (!Object.hasOwn(PARTS, part))
    throw new Error(`"${part}" is none of ${Object.keys(PARTS).join(", ")}`);
  const text = await PARTS[part]();
  console.log(`${text}\n`);
  if (!values.write) continue;
  const page = new URL("../docs/performance.md", import.meta.url);
  const section = new RegExp(`(<!-- bench:${part} -->\n)[^]*?(<!-- /bench -->)`);
  writeFileSync(
    page,
    readFileSync(page, "utf8").replace(section, (_, start, end) => `${start}\n${text}\n\n${end}`),
  );
}
