// Tuned: generated code that writes plain data, with the text between two values as a few whole words.
// In it, `value` is the value and `out` the writer; `return false` leaves the value to the archive.

import type { StructDescription, VectorDescription } from "../../../core/description.js";
import type { UnknownType } from "../../../core/type.js";
import { surelyFits } from "../../../generate/dialect.js";
import { CodeScope, literal } from "../../../generate/scope.js";
import { checkKeys } from "../../../generate/struct.js";
import { writeNumber } from "../printer.js";
import { fieldType, wordAt } from "./plain-data.js";
import type { DirectSave, JsonLayout } from "./writer.js";

// Longer fixed text is not worth its code.
const LONGEST_IN_WORDS = 64;

/** Writes the ASCII `text`. */
function put(text: string): string {
  if (text.length > LONGEST_IN_WORDS) return `out.ascii(${literal(text)});`;
  let words = "";
  for (let index = 0; index < text.length; index += 4)
    words += `view.setInt32(at + ${index}, ${wordAt(text, index)}, true);`;
  return `at = out.reserve(${text.length + 3}); ${words} out.pos = at + ${text.length};`;
}

function lineAt(level: number, { indent }: JsonLayout): string {
  return indent && `\n${indent.repeat(level)}`;
}

function keyAt(level: number, name: string, layout: JsonLayout): string {
  return `${lineAt(level, layout)}${literal(name)}:${layout.indent && " "}`;
}

function compile(scope: CodeScope, name: string, body: string): DirectSave | undefined {
  return scope.compile(name, "out, value", `const { view } = out; let at; ${body} return true;`);
}

function saveValue(scope: CodeScope, type: UnknownType, level: number, layout: JsonLayout): string {
  const { description: it } = type;
  const { isPlain } = layout;
  const call = (save: DirectSave | undefined): string =>
    `if (!${scope.constant("save", save)}(out, value)) return false;`;
  switch (it.kind) {
    case "bool":
      return `if (value === true) { ${put("true")} } else if (value === false) { ${put("false")} } else return false;`;
    case "integer":
      return `if (!(${surelyFits(it)})) return false; out.integer(value);`;
    case "string":
      return `if (!(${surelyFits(it)})) return false; out.quoted(value);`;
    case "float": {
      const stored = it.number.bytes === 4 ? "Math.fround(value)" : "value";
      const write = scope.constant("writeNumber", writeNumber);
      return `if (!(${surelyFits(it)})) return false;
        ${isPlain ? "if (!Number.isFinite(value)) out.quoted(String(value)); else" : ""}
        ${write}(out, ${stored}, ${isPlain || it.number.name === "number"}, undefined);`;
    }
    case "choice":
      return `if (typeof value !== "string" || !${scope.constant("members", new Set(it.members))}.has(value)) return false;
        out.quoted(value);`;
    case "nullable":
      return `if (value === null) { ${put("null")} } else { ${saveValue(scope, it.inner, level, layout)} }`;
    case "withDefault":
      return saveValue(scope, it.inner, level, layout);
    case "vector":
      return call(compileVector(it, level, layout));
    default:
      return call(compileStruct(it as StructDescription, level, layout));
  }
}

function compileVector(
  { element, roomFor }: VectorDescription,
  level: number,
  layout: JsonLayout,
): DirectSave | undefined {
  const scope = new CodeScope();
  const line = lineAt(level + 1, layout);
  return compile(
    scope,
    "writeVector",
    `const items = value;
    if (!Array.isArray(items)) return false;
    const length = items.length;
    ${scope.constant("roomFor", roomFor)}(length);
    for (let index = 0; index < length; index++) {
      if (index === 0) { ${put(`[${line}`)} } else { ${put(`,${line}`)} }
      value = items[index];
      ${saveValue(scope, element, level + 1, layout)}
    }
    if (length === 0) { ${put("[]")} } else { ${put(`${lineAt(level, layout)}]`)} }`,
  );
}

function compileStruct(
  struct: StructDescription,
  level: number,
  layout: JsonLayout,
): DirectSave | undefined {
  const scope = new CodeScope();
  const steps = Object.entries(struct.fields).map(([name, given]) => {
    const [type, isMaybe] = fieldType(given);
    const key = keyAt(level + 1, name, layout);
    return `value = object[${literal(name)}];
      ${isMaybe ? "if (value !== undefined)" : ""} {
        if (isEmpty) { ${put(`{${key}`)} isEmpty = false; } else { ${put(`,${key}`)} }
        ${saveValue(scope, type, level + 1, layout)}
      }`;
  });
  return compile(
    scope,
    "writeStruct",
    `const object = value; ${checkKeys(scope, struct)}
    let isEmpty = true;
    ${steps.join("")}
    if (isEmpty) { ${put("{}")} } else { ${put(`${lineAt(level, layout)}}`)} }`,
  );
}

/** A whole document. */
export function compileSave(type: UnknownType, layout: JsonLayout): DirectSave | undefined {
  const scope = new CodeScope();
  const body =
    layout.key === null
      ? saveValue(scope, type, 0, layout)
      : `${put(`{${keyAt(1, layout.key, layout)}`)} ${saveValue(scope, type, 1, layout)} ${put(`${lineAt(0, layout)}}`)}`;
  return compile(scope, "writeDocument", body);
}
