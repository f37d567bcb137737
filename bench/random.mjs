/** Seeded random values, so that every run measures the same data. */
export function seeded(seed) {
  // A 32-bit xorshift.
  const fraction = () => {
    seed ^= seed << 13;
    seed ^= seed >>> 17;
    seed ^= seed << 5;
    return (seed >>> 0) / 2 ** 32;
  };
  const int = (min, max) => min + Math.floor(fraction() * (max - min + 1));
  const pick = (items) => items[int(0, items.length - 1)];
  const list = (length, make) => {
    const items = [];
    for (let index = 0; index < length; index++) items.push(make(index));
    // Without the room that pushing leaves.
    return items.slice();
  };
  const alphabets = new Map();
  const word = (min, max, alphabet = "abcdefghijklmnopqrstuvwxyz") => {
    if (!alphabets.has(alphabet)) alphabets.set(alphabet, [...alphabet]);
    const letters = alphabets.get(alphabet);
    return list(int(min, max), () => pick(letters)).join("");
  };
  const words = (count, alphabet) => list(count, () => word(2, 9, alphabet)).join(" ");
  return { fraction, int, pick, list, word, words };
}
