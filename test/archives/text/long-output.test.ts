// `encode` makes its string chunk by chunk, and from runs of ASCII apart from the rest.

import { t } from "cereal-ts";
import { textFormats } from "../../support/formats";

describe.each(textFormats)("$name", ({ format }) => {
  test.each([0, 1, 2, 3])("keeps characters that straddle chunks (shift %i)", (shift) => {
    const text = "a".repeat(shift) + "😀".repeat(30_000) + "€".repeat(30_000);
    expect(format.encode(text, t.string)).toContain(text);
  });

  test("keeps runs of ASCII of every length between other characters", () => {
    const text = Array.from({ length: 400 }, (_, n) => `${"a".repeat(n)}é\ufeff`).join("");
    expect(format.encode(text, t.string)).toContain(text);
  });
});
