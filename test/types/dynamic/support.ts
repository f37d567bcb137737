import { binary, json, nameValue, portableBinary, t, xml } from "cereal-ts";

export const Any = t.dynamic();

/** Every format, with each way of placing the root. */
export const ways = [
  { name: "binary", format: binary },
  { name: "big-endian", format: portableBinary, options: { endianness: "big" } },
  { name: "json", format: json },
  { name: "plain json", format: json, options: { plain: true } },
  { name: "inline json", format: json, options: { inline: true } },
  { name: "xml", format: xml },
  { name: "inline xml", format: xml, options: { inline: true } },
  { name: "nameValue", format: nameValue },
  { name: "inline nameValue", format: nameValue, options: { inline: true } },
].map(({ name, format, options }) => ({
  name,
  save: (value, type = Any, more = {}) => format.encode(value, type, { ...options, ...more }),
  copy(value, type = Any, more = {}) {
    const strict = { ...options, unknownFields: "error", ...more };
    return format.decode(format.encode(value, type, strict), type, strict);
  },
}));

export const toPlain = (value, type = Any) => json.encode(value, type, { plain: true, indent: 0 });
export const fromPlain = (text, type = Any, options = {}) =>
  json.decode(text, type, { plain: true, ...options });

/** The hex of a dynamic value whose block has these bytes. */
export function framed(digits) {
  const size = Buffer.alloc(8);
  size.writeUInt32LE(digits.replace(/\s/g, "").length / 2);
  return size.toString("hex") + digits;
}

/** JSON with the keys of each object sorted: upwards for 1, downwards for -1. */
export function sortKeys(text, direction) {
  const print = (value) => {
    if (typeof value !== "object" || value === null) return JSON.stringify(value);
    if (Array.isArray(value)) return `[${value.map(print)}]`;
    const keys = Object.keys(value).sort((a, b) => (a < b ? -direction : direction));
    return `{${keys.map((key) => `${JSON.stringify(key)}:${print(value[key])}`)}}`;
  };
  return print(JSON.parse(text));
}

/**
 * A listing of all that a value holds, in which objects are numbered. Unlike jest's equality it sees
 * sharing, holes and the order of keys, and it works across realms and at any depth.
 */
export function listing(root, { sorted = false } = {}) {
  const ids = new Map();
  const mention = (value) => {
    if (typeof value === "string") return JSON.stringify(value);
    if (typeof value !== "object" || value === null)
      return Object.is(value, -0) ? "-0" : `${typeof value} ${value}`;
    if (!ids.has(value)) ids.set(value, ids.size);
    return `#${ids.get(value)}`;
  };
  const lines = [mention(root)];
  for (const object of ids.keys()) {
    const name = Object.getPrototypeOf(object)?.constructor.name;
    const keys = ArrayBuffer.isView(object) ? [] : Object.getOwnPropertyNames(object);
    if (sorted) keys.sort();
    const parts = keys.flatMap((key) => [
      key,
      Object.prototype.propertyIsEnumerable.call(object, key),
      object[key],
    ]);
    if (name === "Map" || name === "Set") parts.push(...[...object.entries()].flat());
    else if (name === "Buffer") parts.push(object.toString("hex"));
    else if (name === "ArrayBuffer") parts.push(Buffer.from(object).toString("hex"));
    else if (ArrayBuffer.isView(object))
      parts.push(object.buffer, object.byteOffset, object.byteLength);
    else if (/^(Date|Number|String|Boolean|BigInt)$/.test(name)) parts.push(object.valueOf());
    else if (/^(RegExp|URL)/.test(name)) parts.push(String(object));
    lines.push(`${name}: ${parts.map(mention).join(" ")}`);
  }
  return lines;
}

export function expectSame(actual, expected, options?) {
  expect(listing(actual, options)).toEqual(listing(expected, options));
}
