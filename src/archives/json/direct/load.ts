// Tuned: generated code that reads plain data in one pass, expecting each key in its place. In it, `at`
// is the position and `value` the value; `return` with nothing leaves the document to the archive.

import type { StructDescription, VectorDescription } from "../../../core/description.js";
import type { UnknownType } from "../../../core/type.js";
import { surelyFits } from "../../../generate/dialect.js";
import { CodeScope, literal } from "../../../generate/scope.js";
import { fieldType, wordAt } from "./plain-data.js";
import type { DirectReader } from "./reader.js";

/** Reads from `reader.at`, and leaves that after the value. */
export type DirectLoad = (reader: DirectReader) => unknown;

// Longer arrays are left to the archive, which knows their limit.
const MAX_ITEMS = 2 ** 24;
const SKIP = "if (bytes[at] <= 32) at = reader.skip(at);";

/** A condition under which the ASCII `text` stands at `at`. */
function isAt(text: string): string {
  const tests = [];
  let index = 0;
  for (; index + 4 <= text.length; index += 4)
    tests.push(`view.getInt32(at + ${index}, true) === ${wordAt(text, index)}`);
  for (; index < text.length; index++)
    tests.push(`bytes[at + ${index}] === ${text.charCodeAt(index)}`);
  return tests.join(" && ");
}

function expect(text: string): string {
  return `${SKIP} if (!(${isAt(text)})) return; at += ${text.length};`;
}

function compile(scope: CodeScope, name: string, body: string): DirectLoad | undefined {
  return scope.compile(
    name,
    "reader",
    `const { bytes, view } = reader; let { at } = reader, value; ${body} reader.at = at; return value;`,
  );
}

function call(scope: CodeScope, load: DirectLoad | undefined): string {
  return `reader.at = at; if ((value = ${scope.constant("load", load)}(reader)) === undefined) return; at = reader.at;`;
}

/** Reads a value that begins exactly at `at`. */
function loadValue(scope: CodeScope, { description: it }: UnknownType): string {
  const scalar = (method: string, test: string): string =>
    `value = reader.${method}(at); if (!(${test})) return; at = reader.at;`;
  switch (it.kind) {
    case "bool":
      return `if ((value = ${isAt("true")})) at += 4; else if (${isAt("false")}) at += 5; else return;`;
    case "string":
      return scalar("string", "value !== undefined");
    case "integer":
      return scalar("integer", `value >= ${it.number.min} && value <= ${it.number.max}`);
    case "float":
      if (it.number.bytes > 4) return scalar("float", "value === value");
      return `${scalar("float", surelyFits(it))} value = Math.fround(value);`;
    case "choice":
      return scalar("string", `${scope.constant("members", new Set(it.members))}.has(value)`);
    case "nullable":
      return `if (${isAt("null")}) { value = null; at += 4; } else { ${loadValue(scope, it.inner)} }`;
    case "withDefault":
      return loadValue(scope, it.inner);
    case "vector":
      return call(scope, compileVector(it));
    default:
      return call(scope, compileStruct(it as StructDescription));
  }
}

function compileVector({ element }: VectorDescription): DirectLoad | undefined {
  const scope = new CodeScope();
  // An array that was pushed to has room for 17 items, which a short one should not keep.
  return compile(
    scope,
    "readVector",
    `${expect("[")} ${SKIP}
    const items = [];
    if (!(${isAt("]")})) for (;;) {
      ${loadValue(scope, element)}
      if (items.push(value) === ${MAX_ITEMS}) return;
      ${SKIP} if (!(${isAt(",")})) break;
      at++; ${SKIP}
    }
    ${expect("]")}
    value = items.length < 17 ? items.slice() : items;`,
  );
}

/** A struct whose keys may be absent gains its properties one by one. */
function loadSparseFields(scope: CodeScope, fields: StructDescription["fields"]): string {
  const steps = Object.entries(fields).map(([name, given]) => {
    const [type, isMaybe] = fieldType(given);
    const key = literal(name);
    return `if (hasMore && ${isAt(key)}) {
        at += ${key.length}; ${expect(":")} ${SKIP} ${loadValue(scope, type)} object[${key}] = value;
        ${SKIP} if ((hasMore = ${isAt(",")})) { at++; ${SKIP} }
      } ${isMaybe ? "" : "else return;"}`;
  });
  return `const object = {}; let hasMore = true; ${SKIP} ${steps.join("")} value = object;`;
}

function loadFields(scope: CodeScope, fields: StructDescription["fields"]): string {
  const names = Object.keys(fields);
  const steps = names.map((name, index) => {
    const comma = index > 0 ? "," : "";
    const compact = `${comma}${literal(name)}:`;
    return `if (${isAt(compact)}) at += ${compact.length};
      else { ${comma && expect(comma)} ${expect(literal(name))} ${expect(":")} }
      ${SKIP} ${loadValue(scope, fields[name])} const field${index} = value;`;
  });
  return `${steps.join("")} value = ${scope.object(
    names,
    names.map((_, index) => `field${index}`),
  )};`;
}

function compileStruct({ fields }: StructDescription): DirectLoad | undefined {
  const scope = new CodeScope();
  const isSparse = Object.values(fields).some((type) => fieldType(type)[1]);
  const body = isSparse ? loadSparseFields(scope, fields) : loadFields(scope, fields);
  return compile(scope, "readStruct", `${expect("{")} ${body} ${expect("}")}`);
}

/** A whole document: the value alone, or under `key`. */
export function compileLoad(type: UnknownType, key: string | null): DirectLoad | undefined {
  const scope = new CodeScope();
  const value = `${SKIP} ${loadValue(scope, type)}`;
  const body =
    key === null
      ? value
      : `${expect("{")} ${expect(literal(key))} ${expect(":")} ${value} ${expect("}")}`;
  return compile(scope, "readDocument", `${body} ${SKIP}`);
}
