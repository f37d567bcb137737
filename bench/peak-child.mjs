// Prints the peak memory of one call: <save|load> <file between the two> <scaling case> <scale>

import { readFileSync, writeFileSync } from "node:fs";
import v8 from "node:v8";
import { peakOf } from "./resident.mjs";
import { scalingCases } from "./scaling.mjs";

const [op, file, name, scale] = process.argv.slice(2);
const { save, load, value } = scalingCases[name](Number(scale));

if (op === "save") {
  const { bytes, result } = await peakOf(() => save(value));
  writeFileSync(file, v8.serialize(result));
  process.stdout.write(String(bytes));
} else {
  const data = v8.deserialize(readFileSync(file));
  process.stdout.write(String((await peakOf(() => load(data))).bytes));
}
