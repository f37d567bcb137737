// Tuned: generated code that joins a small value of plain data into compact JSON. In it, `value` is the
// value and `text` the output; `return` with nothing leaves the value to the archive.

import type { StructDescription, VectorDescription } from "../../../core/description.js";
import type { UnknownType } from "../../../core/type.js";
import { surelyFits } from "../../../generate/dialect.js";
import { Scope, literal } from "../../../generate/scope.js";
import { checkKeys } from "../../../generate/struct.js";
import { formatShortest } from "../../text/write/format-number.js";
import { fieldType } from "./plain-data.js";

export type DirectSave = (value: unknown) => string | undefined;

// Past these, the archive's buffer beats joining strings.
const MAX_ITEMS = 16;
const LONGEST_TEXT = 2048;

// Surrogates are left to the archive, which checks that they are paired.
const NEEDS_CARE = /[^ !#-[\]-\ud7ff]/;

function saveFloat(scope: Scope, bytes: number, hasPoint: boolean): string {
  const rounded = bytes === 4 ? "value = Math.fround(value);" : "";
  const whole = hasPoint
    ? `text += ${scope.constant("format", formatShortest)}(value);`
    : `if (Object.is(value, -0)) return; else text += value;`;
  return `${rounded} if (Number.isInteger(value)) { ${whole} } else if (Number.isFinite(value)) text += value; else return;`;
}

function saveValue(scope: Scope, { description: it }: UnknownType, isPlain: boolean): string {
  const quoted = `if (${scope.constant("needsCare", NEEDS_CARE)}.test(value)) return; text += '"' + value + '"';`;
  const call = (save: DirectSave | undefined): string =>
    `if ((value = ${scope.constant("save", save)}(value)) === undefined) return; text += value;`;
  switch (it.kind) {
    case "bool":
    case "integer":
      return `if (!(${surelyFits(it)})) return; text += value;`;
    case "string":
      return `if (!(${surelyFits(it)}) || value.length > ${LONGEST_TEXT}) return; ${quoted}`;
    case "float":
      return `if (!(${surelyFits(it)})) return; ${saveFloat(scope, it.number.bytes, !isPlain && it.number.name !== "number")}`;
    case "choice":
      return `if (typeof value !== "string" || !${scope.constant("members", new Set(it.members))}.has(value)) return; ${quoted}`;
    case "nullable":
      return `if (value === null) text += "null"; else { ${saveValue(scope, it.inner, isPlain)} }`;
    case "withDefault":
      return saveValue(scope, it.inner, isPlain);
    case "vector":
      return call(compileVector(it, isPlain));
    default:
      return call(compileStruct(it as StructDescription, isPlain));
  }
}

function compileVector({ element }: VectorDescription, isPlain: boolean): DirectSave | undefined {
  const scope = new Scope();
  return scope.compile(
    "joinVector",
    "items",
    `if (!Array.isArray(items) || items.length > ${MAX_ITEMS}) return;
    let text = "[";
    for (let index = 0; index < items.length; index++) {
      if (text.length > ${LONGEST_TEXT}) return;
      if (index > 0) text += ",";
      let value = items[index];
      ${saveValue(scope, element, isPlain)}
    }
    return text + "]";`,
  );
}

function compileStruct(struct: StructDescription, isPlain: boolean): DirectSave | undefined {
  const scope = new Scope();
  let isPreceded = false;
  const steps = Object.entries(struct.fields).map(([name, given]) => {
    const [type, isMaybe] = fieldType(given);
    const [first, later] = ["", ","].map((comma) => literal(`${comma}${literal(name)}:`));
    const key = isPreceded ? later : `text === "{" ? ${first} : ${later}`;
    isPreceded ||= !isMaybe;
    return `value = object[${literal(name)}];
      ${isMaybe ? "if (value !== undefined)" : ""} { text += ${key}; ${saveValue(scope, type, isPlain)} }`;
  });
  return scope.compile(
    "joinStruct",
    "object",
    `${checkKeys(scope, struct)} let text = "{", value; ${steps.join("")} return text + "}";`,
  );
}

/** A whole document: the value alone, or under `key`. */
export function compileSave(
  type: UnknownType,
  key: string | null,
  isPlain: boolean,
): DirectSave | undefined {
  const scope = new Scope();
  const [start, end] = key === null ? ["", ""] : [`{${literal(key)}:`, "}"];
  return scope.compile(
    "joinDocument",
    "value",
    `let text = ${literal(start)}; ${saveValue(scope, type, isPlain)} return text + ${literal(end)};`,
  );
}
