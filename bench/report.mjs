import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { drawChart } from "./chart.mjs";
import { measureRetention, measureWeights } from "./heap.mjs";
import { canMeasurePeaks, peaksInChild } from "./resident.mjs";
import { measureScaling } from "./scaling.mjs";
import { measureSpeed } from "./speed.mjs";
import { ratioTable, workloadTable } from "./tables.mjs";
import { ratios } from "./targets.mjs";
import * as workloads from "./workloads/index.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string", default: "" },
    rounds: { type: "string" },
    peaks: { type: "boolean" },
    write: { type: "boolean" },
  },
});
const settings = {
  only: new RegExp(values.only),
  rounds: Number(values.rounds ?? (values.write ? 45 : 15)),
};
const SPEED = ["records", "message", "doubles", "text", "graph"];
const ALL = [...SPEED, "scaling", "heap"];
const parts = values.write ? ALL : positionals.length > 0 ? positionals : SPEED;
const unknown = parts.find((part) => !ALL.includes(part));
if (unknown) throw new Error(`"${unknown}" is none of ${ALL.join(", ")}`);

const sections = {};
function publish(name, text) {
  sections[name] = text;
  console.log(`${text}\n`);
}

publish(
  "machine",
  `Node ${process.version} on ${process.platform} ${process.arch}, ${cpus().length} cores of ${cpus()[0].model.trim()}, ${settings.rounds} rounds.`,
);

// Before the rest, whose garbage would blur it.
if (parts.includes("heap")) {
  publish("weights", measureWeights());
  publish("retention", measureRetention());
}

const results = measureSpeed(
  parts.filter((part) => part in workloads),
  settings,
);
if ((values.peaks || values.write) && canMeasurePeaks) {
  for (const { name, rows } of results.filter(({ name }) => name !== "message")) {
    for (const row of rows.filter((row) => row.save && !row.name.startsWith("C++")))
      row.peak = peaksInChild(name, row.name);
  }
}
if (results.length > 0) {
  publish("workloads", results.map(workloadTable).join("\n\n"));
  publish("ratios", ratioTable(ratios(results)));
}
if (parts.includes("scaling")) publish("scaling", measureScaling(settings));

if (values.write) {
  const page = new URL("../docs/performance.md", import.meta.url);
  const text = readFileSync(page, "utf8").replace(
    /(<!-- bench:(\w+) -->\n)[^]*?(<!-- \/bench -->)/g,
    (_, start, name, end) => `${start}\n${sections[name]}\n\n${end}`,
  );
  writeFileSync(page, text);
  const [{ title, rows }] = results;
  writeFileSync(
    new URL("performance.svg", page),
    drawChart(
      title,
      rows.filter((row) => row.role !== "reference"),
    ),
  );
}
