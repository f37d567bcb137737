import { XMLOutputArchive, t } from "cereal-ts";
import { expectError, formats, savedBy } from "../support/formats";

function recording(Output) {
  const chunks = [];
  return {
    ar: new Output({ write: (chunk) => chunks.push(chunk) }),
    sent: () => Buffer.concat(chunks),
  };
}

test.each(formats)(
  "$name: flush hands the sink what is buffered, and changes no byte",
  ({ Output }) => {
    const { ar, sent } = recording(Output);
    ar.save("a", "first", t.string);
    expect(sent()).toHaveLength(0);
    ar.flush();
    expect(sent().toString()).toContain("first");
    expect(sent()).toHaveLength(ar.position);
    ar.save("b", Array(9000).fill(123456), t.vector(t.int32)).close();
    const whole = savedBy(Output, (ar) =>
      ar.save("a", "first", t.string).save("b", Array(9000).fill(123456), t.vector(t.int32)),
    );
    expect(sent().equals(whole)).toBe(true);
    expectError(() => ar.flush(), "misuse", "closed");
  },
);

test("an XML tag that has been flushed takes no more attributes", () => {
  const { ar } = recording(XMLOutputArchive);
  ar.save("a", 1, t.int8).flush();
  expectError(() => ar.appendAttribute("late", "1"), "misuse", "gone to the sink");
});
