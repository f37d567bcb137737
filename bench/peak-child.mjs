// Prints the peak memory of one call: <save|load> <file between the two> <workload> <contender> [scale]

import { readFileSync, writeFileSync } from "node:fs";
import v8 from "node:v8";
import { peakOf } from "./resident.mjs";
import { scalingCases } from "./scaling.mjs";
import * as workloads from "./workloads/index.mjs";

const [op, file, workloadName, name, scale] = process.argv.slice(2);
const workload = scale ? undefined : workloads[workloadName]();
const contender = scale
  ? scalingCases[name](Number(scale))
  : workload.contenders.find((each) => each.name === name);
const value = contender.value ?? workload.value;

if (op === "save") {
  const { bytes, result } = await peakOf(() => contender.save(value));
  writeFileSync(file, v8.serialize(result));
  process.stdout.write(String(bytes));
} else {
  // Some peers learn the shapes of their records while saving.
  if (contender.role === "peer") contender.save(Array.isArray(value) ? value.slice(0, 100) : value);
  const data = v8.deserialize(readFileSync(file));
  process.stdout.write(String((await peakOf(() => contender.load(data))).bytes));
}
