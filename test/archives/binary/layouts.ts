import { type Source } from "cereal-ts";
import { formats } from "../../support/formats";

const [plain, portable] = formats;

/** The three layouts of binary, with helpers that spell out their bytes without the library. */
export const layouts = [
  { ...plain, name: "binary", header: [], options: {} },
  { ...portable, name: "little-endian portable", header: [1], options: {} },
  { ...portable, name: "big-endian portable", header: [0], options: { endianness: "big" } },
].map(({ name, format, Output, Input, header, options }) => {
  /** A number in this byte order, from its hex digits with the most significant first. */
  const number = (digits) => {
    const bytes = Buffer.from(digits, "hex");
    return options.endianness === "big" ? bytes : bytes.reverse();
  };
  const sizeTag = (size) => number(size.toString(16).padStart(16, "0"));
  return {
    name,
    Output,
    Input,
    options,
    headerSize: header.length,
    number,
    sizeTag,
    /** A size tag and the bytes, or the UTF-8 of a string as Node encodes it. */
    sized: (content) => Buffer.concat([sizeTag(Buffer.from(content).length), Buffer.from(content)]),
    file: (...parts) => Buffer.concat([Buffer.from(header), ...parts]),
    encode: (value, type, more?) => format.encode(value, type, { ...options, ...more }),
    decode: (input, type, more?) => format.decode(input, type, more),
  };
});

/** A source that gives at most `most` bytes a read. */
export function sourceOf(bytes, most = Infinity): Source {
  return {
    size: bytes.length,
    read(target, position) {
      const part = bytes.subarray(position, position + Math.min(most, target.length));
      target.set(part);
      return part.length;
    },
  };
}

/** Bytes that repeat only after a prime period, so that a shifted copy differs. */
export function pattern(length) {
  const period = Buffer.from(Array.from({ length: 251 }, (_, index) => 255 - index));
  return Buffer.alloc(length, period);
}

export function range(from, to) {
  return Array.from({ length: to - from + 1 }, (_, index) => from + index);
}

/** As `toEqual` on bytes, but quick, and brief about a difference. */
export function expectBytes(actual, expected) {
  if (Buffer.compare(actual, expected) === 0) return;
  const differs = expected.findIndex((byte, index) => byte !== actual[index]);
  const at = differs < 0 ? expected.length : differs;
  const excerpt = (bytes) => ({ length: bytes.length, at, next: [...bytes.subarray(at, at + 8)] });
  expect(excerpt(actual)).toEqual(excerpt(expected));
}
