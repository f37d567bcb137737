export function table(header, rows) {
  const all = [header, ...rows];
  const widths = header.map((_, column) => Math.max(3, ...all.map((row) => row[column].length)));
  const line = (cells) =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  return [line(header), line(widths.map((width) => "-".repeat(width))), ...rows.map(line)].join(
    "\n",
  );
}

const threeDigits = (number) => (number >= 1000 ? number.toFixed(0) : number.toPrecision(3));

export function duration(ms) {
  if (ms < 0.001) return `${threeDigits(ms * 1e6)} ns`;
  return ms < 0.1 ? `${threeDigits(ms * 1e3)} µs` : `${threeDigits(ms)} ms`;
}

export function size(bytes) {
  if (bytes === undefined) return "";
  return bytes < 10_000 ? `${bytes} B` : `${threeDigits(bytes / 1e6)} MB`;
}

export const times = (ratio) => `${ratio.toFixed(2)}×`;

export function ratioTable(ratios) {
  const cells = (result) => {
    if (!result) return ["", "", ""];
    const { ratio, against, goal } = result;
    return [times(ratio), against, goal ? `${goal}×${ratio < goal ? ", missed" : ""}` : ""];
  };
  const rows = ratios.map(({ label, save, load }) => [label, ...cells(save), ...cells(load)]);
  return table(["Case", "Save", "Against", "Goal", "Load", "Against", "Goal"], rows);
}

export function workloadTable({ title, note, rows, leftOut }) {
  const timing = (result) =>
    result ? `${duration(result.median)} ±${(100 * result.spread).toFixed(0)}%` : "";
  const hasPeaks = rows.some((row) => row.peak);
  const header = ["", "Save", "Load", "Size", ...(hasPeaks ? ["Peak, save", "Peak, load"] : [])];
  const body = rows.map((row) =>
    [
      row.name,
      timing(row.save),
      timing(row.load),
      size(row.size),
      size(row.peak?.save),
      size(row.peak?.load),
    ].slice(0, header.length),
  );
  const remarks = [note, leftOut.length > 0 && `Left out: ${leftOut.join(", ")}.`];
  return [`### ${title}`, table(header, body), ...remarks].filter(Boolean).join("\n\n");
}
