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
