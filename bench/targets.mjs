const FASTEST_PEER = "the fastest peer";

/** [label, workload, our contender, [against, goal] for save, the same for load]. */
const TARGETS = [
  ["Binary, `t.struct`, records", "records", "binary", [FASTEST_PEER, 1.5], [FASTEST_PEER, 1.2]],
  [
    "Binary, `ar.fields`, records",
    "records",
    "binary, ar.fields",
    [FASTEST_PEER, 1],
    [FASTEST_PEER, 1],
  ],
  [
    "Binary, `ar.value`, records",
    "records",
    "binary, ar.value",
    [FASTEST_PEER, 1],
    [FASTEST_PEER, 1],
  ],
  ["Binary, small message", "message", "binary", [FASTEST_PEER, 1], [FASTEST_PEER, 1]],
  ["Binary, graph", "graph", "binary", [FASTEST_PEER, 1], [FASTEST_PEER, 1]],
  ["Binary, long text", "text", "binary", [FASTEST_PEER], [FASTEST_PEER]],
  ["Binary, typed array", "doubles", "binary", ["plain copy", 0.8], ["plain copy", 0.8]],
  ["JSON, compact, records", "records", "JSON, compact", ["JSON", 0.8], ["JSON", 0.7]],
  [
    "JSON, indented, records",
    "records",
    "JSON, indented",
    ["C++ cereal JSON", 2],
    ["C++ cereal JSON", 2],
  ],
  ["XML, records", "records", "XML", ["C++ cereal XML", 1.5], ["fast-xml-parser alone", 0.8]],
];

function compare(rows, own, op, [against, goal]) {
  const rivals = rows.filter(
    (row) => row[op] && (against === FASTEST_PEER ? row.role === "peer" : row.name === against),
  );
  const [rival] = rivals.sort((a, b) => a[op].median - b[op].median);
  return rival && { against: rival.name, goal, ratio: rival[op].median / own[op].median };
}

/** How many times as fast we are, for each target whose workload ran. */
export function ratios(results) {
  return TARGETS.flatMap(([label, workload, name, save, load]) => {
    const rows = results.find((result) => result.name === workload)?.rows;
    const own = rows?.find((row) => row.name === `cereal-ts ${name}`);
    return own
      ? [{ label, save: compare(rows, own, "save", save), load: compare(rows, own, "load", load) }]
      : [];
  });
}
