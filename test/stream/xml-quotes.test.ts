import { t, xml } from "cereal-ts";
import { decodeStream } from "cereal-ts/stream";

test.each([
  ["in a name is no more than a letter", '<"item/>'],
  ["after a spaced = begins a value", '<item note = "/>"></item>'],
])("a quote %s", async (_, item) => {
  const bytes = Buffer.from(`<cereal><value0>${item}</value0></cereal>`);
  const values = [];
  for await (const value of decodeStream(xml, [bytes, bytes], t.vector(t.string)))
    values.push(value);
  expect(values).toEqual([[""], [""]]);
});
