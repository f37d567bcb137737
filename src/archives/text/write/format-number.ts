// Floating-point numbers as C++ cereal prints them.

/** The first `count` digits of a finite number, less trailing zeros, and the first one's power. */
export function significantDigits(value: number, count: number): { digits: string; power: number } {
  const magnitude = Math.abs(value);
  let text = magnitude.toExponential(count - 1);
  // C rounds an exact half to even, and JavaScript upwards. Only a short binary fraction can be one.
  if (!Number.isSafeInteger(magnitude) || count < 16) {
    if (Number.isInteger(magnitude * 2 ** (2 * count))) text = halfToEven(magnitude, count) ?? text;
  }
  const mark = text.indexOf("e");
  let end = mark;
  while (text[end - 1] === "0" && end > 2) end--;
  return { digits: text[0] + text.slice(2, end), power: Number(text.slice(mark + 1)) };
}

function halfToEven(magnitude: number, count: number): string | undefined {
  const oneMore = magnitude.toExponential(count);
  if (!/[02468]\.?5e/.test(oneMore)) return undefined;
  const isExact = magnitude.toExponential(100).replace(/0+e/, "e") === oneMore;
  return isExact ? oneMore.replace(/\.?5e/, "e") : undefined;
}

/** As `printf("%.*g")`, which is what a C++ stream prints. */
export function formatGeneral(value: number, precision: number): string {
  if (Number.isNaN(value)) return "nan";
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  if (!Number.isFinite(value)) return `${sign}inf`;
  const { digits, power } = significantDigits(value, Math.max(precision, 1));
  if (power < -4 || power >= Math.max(precision, 1)) {
    const exponent = (power < 0 ? "-" : "+") + String(Math.abs(power)).padStart(2, "0");
    return `${sign}${digits[0]}${digits.length > 1 ? "." : ""}${digits.slice(1)}e${exponent}`;
  }
  if (power < 0) return `${sign}0.${"0".repeat(-power - 1)}${digits}`;
  if (digits.length <= power + 1) return sign + digits.padEnd(power + 1, "0");
  return `${sign}${digits.slice(0, power + 1)}.${digits.slice(power + 1)}`;
}

/** The shortest digits that give the value back, in RapidJSON's layout: `1.0`, `1.5e-7`, `1e21`. */
export function formatShortest(value: number): string {
  if (value === 0) return 1 / value < 0 ? "-0.0" : "0.0";
  const text = String(value);
  if (Math.abs(value) >= 1e21) return text.replace("+", "");
  return Number.isInteger(value) ? `${text}.0` : text;
}

/** Cuts `formatShortest` off after `places` decimals, as RapidJSON does; it does not round. */
export function cutDecimals(text: string, places: number): string {
  const [mantissa, power] = text.split("e");
  if (power !== undefined)
    return Number(power) + 1 < -places ? `${text[0] === "-" ? "-" : ""}0.0` : text;
  const point = mantissa.indexOf(".");
  return point < 0 ? text : text.slice(0, point + 1 + places).replace(/(\.\d+?)0+$/, "$1");
}
