// From cases to a table of ratios.

import { measureImports, measurePass } from "./speed.mjs";
import { duration, size, table, times } from "./tables.mjs";
import { geometricMean } from "./timing.mjs";

/** Each pass starts new processes, since the compiler and the collector decide anew in each. */
export async function measure(cases, nodes, { passes, rounds }) {
  const results = new Map();
  for (let pass = 0; pass < passes; pass++) {
    for (const workload of new Set(cases.map(({ workload }) => workload))) {
      const own = cases.filter((each) => each.workload === workload);
      const names = [...new Set(own.flatMap(({ ours, rivals }) => [ours, ...rivals]))];
      for (const node of nodes) {
        const measured =
          workload === "import"
            ? measureImports(node.path, names, rounds)
            : await measurePass(node.path, workload, names, rounds);
        for (const [name, result] of measured) {
          const key = `${node.name} ${workload} ${name}`;
          results.set(key, [...(results.get(key) ?? []), result]);
        }
      }
    }
  }
  return (node, workload, name) => {
    const all = results.get(`${node.name} ${workload} ${name}`);
    const mean = (op) => all[0][op] && geometricMean(all.map((result) => result[op]));
    return (
      all.find(({ failure }) => failure) ?? {
        save: mean("save"),
        load: mean("load"),
        bytes: all[0].bytes,
      }
    );
  };
}

/** How many times as fast as the fastest rival we are, to save and to load. */
function ratios(resultOf, node, { workload, ours, rivals, only }) {
  const own = resultOf(node, workload, ours);
  if (own.failure) throw new Error(`${ours}: ${own.failure}`);
  return ["save", "load"].map((op) => {
    if (only && op !== only) return "";
    const others = rivals.flatMap((name) => resultOf(node, workload, name)[op] ?? []);
    return others.length > 0 ? times(Math.min(...others) / own[op]) : "";
  });
}

export function ratioTable(resultOf, cases, nodes) {
  const header = nodes.flatMap(({ name }) => [`Save, ${name}`, `Load, ${name}`]);
  const rows = cases.map((each) => {
    const against = [...new Set(each.rivals.map((name) => name.replace(", bundled strings", "")))];
    return [
      each.label,
      against.join("; "),
      ...nodes.flatMap((node) => ratios(resultOf, node, each)),
    ];
  });
  return table(["Case", "Against", ...header], rows);
}

/** Every contender's own times, and its output at the largest size. */
export function timeTable(resultOf, cases, nodes) {
  const rows = new Map();
  for (const { workload, ours, rivals } of cases) {
    for (const name of [ours, ...rivals]) {
      const results = nodes.map((node) => resultOf(node, workload, name));
      const cells = results.flatMap(({ save, load }) =>
        [save, load].map((ms) => (ms ? duration(ms) : "")),
      );
      const label = `${workload}: ${name}`;
      rows.set(label, [label, ...cells, results[0].failure ?? size(results[0].bytes?.at(-1))]);
    }
  }
  const header = nodes.flatMap(({ name }) => [`Save, ${name}`, `Load, ${name}`]);
  return table(
    ["", ...header, "Size"],
    [...rows.keys()].sort().map((label) => rows.get(label)),
  );
}
