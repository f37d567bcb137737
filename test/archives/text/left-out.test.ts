// A `t.maybe` leaves its key out only where that cannot give its place to another value.

import { json, t } from "cereal-ts";
import { expectError, roundTrip, textFormats } from "../../support/formats";

const Maybe = t.maybe(t.int32);

class Late {
  constructor(public x?: number) {}
  serialize(ar) {
    ar.defer(() => (this.x = ar.value("x", this.x, Maybe)));
  }
}

describe.each(textFormats)("$name", ({ format }) => {
  test("an absent deferred value keeps its place", () => {
    const loaded = roundTrip(format, [new Late(), new Late(2), new Late(3)], t.vector(Late));
    expect(loaded.map(({ x }) => x)).toEqual([undefined, 2, 3]);
  });

  test.each([[[undefined, 2]], [[2, undefined]]])("one name for %j is refused", (values) => {
    const type = t.custom({
      save: (ar) => values.forEach((x) => ar.save("x", x, Maybe)),
      load: () => [],
    });
    expectError(() => format.encode([], type), "misuse", "both saved and left out");
  });
});

test("deferred values cannot follow an array that is the root", () => {
  expectError(
    () => json.encode([new Late(1)], t.vector(Late), { plain: true }),
    "misuse",
    "would load as items",
  );
});
