import assert from "node:assert";
import { interleave, sampler } from "./timing.mjs";
import * as workloads from "./workloads/index.mjs";

/** Peers that build their own record classes are compared by content; classes must come back. */
function checkEqual(loaded, value) {
  assert.deepStrictEqual(structuredClone(loaded), structuredClone(value));
  if (Array.isArray(value) && value[0].constructor !== Object)
    assert.equal(loaded[0].constructor, value[0].constructor);
}

/** Checks a contender's result, and gives the size of its output and its samplers. */
function prepare(contender, workload) {
  const { save, load, external, toPlain = (loaded) => loaded } = contender;
  if (external)
    return { size: external("check"), save: () => external("save"), load: () => external("load") };
  const value = contender.value ?? workload.value;
  const output = save ? save(value) : contender.input();
  // Some peers write their next output over this one.
  const data = Buffer.isBuffer(output) ? Buffer.from(output) : output;
  (contender.check ?? workload.check ?? checkEqual)(toPlain(load(data)), value);
  return {
    size: Buffer.byteLength(data),
    save: save && sampler(save, value),
    load: sampler(load, data),
  };
}

/** Every contender of every workload has run before any is timed, as types mix in applications. */
export function measureSpeed(names, { rounds, only }) {
  const results = names.map((name) => {
    const workload = workloads[name]();
    const result = { name, title: workload.title, note: workload.note, rows: [], leftOut: [] };
    for (const contender of workload.contenders.filter(({ name }) => only.test(name))) {
      try {
        result.rows.push({
          name: contender.name,
          role: contender.role,
          ...prepare(contender, workload),
        });
      } catch (error) {
        if (contender.role === "ours") throw error;
        result.leftOut.push(
          `${contender.name} (${error.generatedMessage ? "wrong result" : error.message.split("\n")[0]})`,
        );
      }
    }
    return result;
  });
  for (const { rows } of results) {
    const cells = rows.flatMap((row) =>
      ["save", "load"].filter((op) => row[op]).map((op) => [row, op]),
    );
    const timings = interleave(
      cells.map(([row, op]) => row[op]),
      rounds,
    );
    cells.forEach(([row, op], index) => (row[op] = timings[index]));
  }
  return results;
}
