// Tuned: generated code for the little-endian binary archives skips names and nodes, and takes
// numbers straight to and from the buffer.

import { type Dialect, type PropertySource, surelyFits } from "../../generate/dialect.js";
import type { ScalarSubject } from "../../generate/subject.js";
import { type ByteWriter, CAPACITY } from "../bytes/byte-writer.js";
import type { BinaryInputArchive } from "./input.js";
import type { BinaryOutputArchive } from "./output.js";

const OUT: PropertySource<"ar", BinaryOutputArchive> = "ar.out";
const OUT_VIEW: PropertySource<"out", ByteWriter> = "out.view";
const OUT_POS: PropertySource<"out", ByteWriter> = "out.pos";
const VIEW: PropertySource<"ar", BinaryInputArchive> = "ar.view";
const POS: PropertySource<"ar", BinaryInputArchive> = "ar.pos";
const END: PropertySource<"ar", BinaryInputArchive> = "ar.end";

const NO_NODES = { open: (): string => "", close: "" };

function widthOf(scalar: ScalarSubject): number {
  return "number" in scalar ? scalar.number.bytes : 1;
}

/** The end of a DataView method's name; none for a 64-bit integer. */
function accessor(scalar: ScalarSubject): string | undefined {
  const bits = 8 * widthOf(scalar);
  if (scalar.kind === "float") return `Float${bits}`;
  if (bits === 64) return undefined;
  return `${scalar.kind === "integer" && scalar.number.signed ? "Int" : "Uint"}${bits}`;
}

function saveScalar(scalar: ScalarSubject, otherwise: string): string {
  if (scalar.kind === "string")
    return `if (${surelyFits(scalar)}) ar.writeString(value); else ${otherwise}`;
  const method = accessor(scalar);
  const put = method
    ? `${scalar.kind === "bool" ? "value = value ? 1 : 0;" : ""} view.set${method}(at, value, true);`
    : "view.setInt32(at, value, true); view.setInt32(at + 4, Math.floor(value / 2 ** 32), true);";
  return `if (${surelyFits(scalar)} && (at = ${OUT_POS}) < ${CAPACITY - 8}) {
      ${put} ${OUT_POS} = at + ${widthOf(scalar)};
    } else ${otherwise}`;
}

function loadScalar(scalar: ScalarSubject, otherwise: string): string {
  if (scalar.kind === "string") return "value = ar.readString();";
  const method = accessor(scalar);
  const isThere = `(end = ${POS} + ${widthOf(scalar)}) <= ${END}`;
  if (scalar.kind === "bool") {
    return `if (${isThere} && (value = view.getUint8(end - 1)) < 2) { value = value === 1; ${POS} = end; }
      else ${otherwise}`;
  }
  // The plus tells the compiler that `value` is a number either way, so that it needs no box.
  const orElse = `else { ${otherwise} value = +value; }`;
  return method
    ? `if (${isThere}) { value = view.get${method}(end - ${widthOf(scalar)}, true); ${POS} = end; } ${orElse}`
    : `if (${isThere} && (value = view.getInt32(end - 4, true) * 2 ** 32 + view.getUint32(end - 8, true), ${surelyFits(scalar)}))
        ${POS} = end; ${orElse}`;
}

export const OUTPUT_DIALECT: Dialect = {
  locals: `const out = ${OUT}, view = ${OUT_VIEW}; let at;`,
  mayBeObserved: false,
  setName: () => "",
  scalar: saveScalar,
  nodes: NO_NODES,
};

export const INPUT_DIALECT: Dialect = {
  locals: `const view = ${VIEW}; let end;`,
  mayBeObserved: false,
  setName: () => "",
  scalar: loadScalar,
  nodes: NO_NODES,
};
