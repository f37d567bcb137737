import { duration } from "./tables.mjs";

const ROW = 22;
const LABELS = 230;
const PANEL = 290;
const LONGEST_BAR = 215;

/** An SVG with a bar for the save and load of each row. Longer is faster. */
export function drawChart(title, rows) {
  const sorted = rows.toSorted(
    (a, b) => a.save.median + a.load.median - b.save.median - b.load.median,
  );
  const height = 70 + ROW * rows.length;
  const parts = [`<text x="12" y="22" font-weight="bold">${title}: speed, longer is faster</text>`];
  sorted.forEach((row, index) => {
    parts.push(
      `<text x="${LABELS - 8}" y="${72 + ROW * index}" text-anchor="end">${row.name}</text>`,
    );
  });
  ["save", "load"].forEach((op, panel) => {
    const x = LABELS + PANEL * panel;
    const best = Math.min(...rows.map((row) => row[op].median));
    parts.push(
      `<text x="${x}" y="48" font-weight="bold">${op === "save" ? "Save" : "Load"}</text>`,
    );
    sorted.forEach((row, index) => {
      const width = Math.max(1, Math.round((LONGEST_BAR * best) / row[op].median));
      const fill = row.role === "ours" ? "#1f6feb" : "#9aa4af";
      parts.push(
        `<rect x="${x}" y="${60 + ROW * index}" width="${width}" height="16" fill="${fill}"/>`,
        `<text x="${x + width + 6}" y="${72 + ROW * index}">${duration(row[op].median)}</text>`,
      );
    });
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${LABELS + 2 * PANEL}" height="${height}" font-family="sans-serif" font-size="12">`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    ...parts,
    "</svg>\n",
  ].join("\n");
}
