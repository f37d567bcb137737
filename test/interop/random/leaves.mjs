// A generated type is { cpp, ts, value() }: its source in both languages, and a function that makes
// the source of a random value, { cpp, ts }. Values that can be keys also have an `order`.

const INTEGERS = [
  ...[8, 16, 32, 64].flatMap((bits) => [
    [`std::int${bits}_t`, `int${bits}`, bits],
    [`std::uint${bits}_t`, `uint${bits}`, bits],
  ]),
  ["long long", "longLong", 64],
  ["unsigned long long", "ulongLong", 64],
];

// No CR or other control characters: in XML we differ there on purpose, and fixtures cover it.
const CHARACTERS = [..."abcXYZ019 \t\n<>&\"'\\/{}[],:;#é€😀\ufeff"];

export function integer({ pick, bytes, below }, [cpp, name, bits] = pick(INTEGERS)) {
  const isSigned = !name.startsWith("u");
  return {
    cpp,
    ts: `t.${name}`,
    value() {
      const top = 1n << BigInt(bits - 1);
      const any = bytes().readBigInt64LE() >> BigInt(below(64));
      const raw = pick([any, any, any, 0n, -1n, top, top - 1n]);
      const order = isSigned ? BigInt.asIntN(bits, raw) : BigInt.asUintN(bits, raw);
      return {
        cpp: `static_cast<${cpp}>(${BigInt.asUintN(64, order)}ull)`,
        ts: bits === 64 ? `${order}n` : String(order),
        order,
      };
    },
  };
}

export const literal = (number) => (Object.is(number, -0) ? "-0" : String(number));

export function float({ pick, below }, isDouble = below(2) === 0) {
  const cpp = isDouble ? "double" : "float";
  return {
    cpp,
    ts: isDouble ? "t.float64" : "t.float32",
    value() {
      const any = ((below(2e9) - 1e9) / (1 + below(1000))) * 10 ** (below(50) - 25);
      const double = pick([any, any, any, below(100), -0, Infinity, -Infinity, NaN]);
      const number = isDouble ? double : Math.fround(double);
      const special = { "-0": "-0.0", Infinity: "INFINITY", "-Infinity": "-INFINITY", NaN: "NAN" };
      const ts = literal(number);
      return { cpp: `${cpp}(${special[ts] ?? number.toExponential()})`, ts };
    },
  };
}

export function string({ pick, some }) {
  return {
    cpp: "std::string",
    ts: "t.string",
    value() {
      const text = some(0, pick([3, 10, 80]), () => pick(CHARACTERS)).join("");
      const order = Buffer.from(text).toString("hex");
      return { cpp: `"${order.replace(/../g, "\\x$&")}"s`, ts: JSON.stringify(text), order };
    },
  };
}

function bool({ pick }) {
  const value = (word = pick(["true", "false"])) => ({ cpp: word, ts: word });
  return { cpp: "bool", ts: "t.bool", value };
}

function char({ below }) {
  return {
    cpp: "char",
    ts: "t.char",
    value(code = 0x20 + below(0x5f)) {
      return { cpp: `char(${code})`, ts: JSON.stringify(String.fromCharCode(code)) };
    },
  };
}

function bitset({ below, bytes }) {
  const size = 1 + below(130);
  return {
    cpp: `std::bitset<${size}>`,
    ts: `t.bitset(${size})`,
    value() {
      const bits = BigInt.asUintN(1 + below(size), BigInt(`0x${bytes().toString("hex")}`));
      return { cpp: `std::bitset<${size}>("${bits.toString(2)}")`, ts: `${bits}n` };
    },
  };
}

function complex(dice) {
  const part = float(dice);
  const cpp = `std::complex<${part.cpp}>`;
  return {
    cpp,
    ts: `t.complex(${part.ts})`,
    value: (real = part.value(), imag = part.value()) => ({
      cpp: `${cpp}(${real.cpp}, ${imag.cpp})`,
      ts: `{ real: ${real.ts}, imag: ${imag.ts} }`,
    }),
  };
}

function duration(dice) {
  const count = integer(dice);
  const cpp = `std::chrono::duration<${count.cpp}>`;
  return {
    cpp,
    ts: `t.duration(${count.ts})`,
    value: (ticks = count.value()) => ({ cpp: `${cpp}(${ticks.cpp})`, ts: ticks.ts }),
  };
}

const COMMON = [integer, float, string];
export const LEAVES = [...COMMON, ...COMMON, bool, char, bitset, complex, duration];
