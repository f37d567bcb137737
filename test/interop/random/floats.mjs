// Numbers that are hard to print.

export const JSON_PRECISIONS = [1, 3, 9, 15, 20];
export const XML_PRECISIONS = [1, 2, 6, 9, 15, 16, 21, 40];

export function floatSets({ bytes, below, some }) {
  const many = (count, make) => some(count, count, () => make() * (below(2) ? 1 : -1));
  // Rounding a number near the largest to few digits overflows, which we refuse to save.
  const within = (min, max) => (number) => Math.abs(number) >= min && Math.abs(number) < max;
  const powers = (base, min, max) =>
    Array.from({ length: max - min + 1 }, (_, index) =>
      base === 10 ? Number(`1e${min + index}`) : base ** (min + index),
    );
  // An odd number over 2^n ends in a 5 at decimal n, so it is a tie at one digit fewer.
  const tie = (digits, places = 1 + below(digits - 1)) => {
    const whole = Math.floor((1 + below(9e8) / 1e8) * 10 ** (digits - places - 1));
    return whole + (2 * below(2 ** (places - 1)) + 1) / 2 ** places;
  };
  const decimal = () => Number(`${below(10 ** (1 + below(8)))}e${below(40) - 22}`);

  return {
    doubles: [
      ...many(1500, () => bytes().readDoubleLE()).filter(within(2 ** -1022, 1e308)),
      ...many(1000, decimal),
      ...many(600, () => tie(18)),
      ...[2, 3, 7, 10, 16, 17].flatMap((digits) => many(100, () => tie(digits))),
      ...many(100, () => (10 * below(1000) + 5) * 10 ** below(12)),
      ...powers(2, -80, 80),
      ...powers(10, -30, 30).flatMap((power) => [power, power * (1 - 2 ** -53), power * 0.95]),
    ],
    floats: [
      ...many(1000, () => bytes().readFloatLE()).filter(within(2 ** -126, 1e38)),
      ...many(500, decimal).map(Math.fround),
    ],
    subnormalDoubles: many(200, () => (1 + below(2 ** 32 - 1)) * 2 ** below(20) * 5e-324),
    subnormalFloats: many(200, () => (1 + below(2 ** (1 + below(22)))) * 2 ** -149),
  };
}
