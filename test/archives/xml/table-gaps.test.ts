// Runtimes differ in the characters that their decoders know. The right ones are iconv's.

import { binary, t, xml } from "cereal-ts";
import { hex } from "../../support/formats";

const declaring = (label, digits) =>
  Buffer.concat([
    Buffer.from(`<?xml version="1.0" encoding="${label}"?><cereal><s>`),
    Buffer.from(digits, "hex"),
    Buffer.from("</s></cereal>"),
  ]);

function outcome(load: () => string): string {
  try {
    return load();
  } catch (error) {
    return error.code;
  }
}

test.each([
  ["cp949", "8c63", "똠"],
  ["euc-kr", "8141", "갂"],
  ["big5-hkscs", "8740", "䏰"],
  ["big5", "9def", "嘅"],
  ["gbk", "fe9f", "䶮"],
])("%s %s loads as %s, or not at all", (label, digits, text) => {
  expect([text, "encoding"]).toContain(
    outcome(() => xml.decode(declaring(label, digits), t.string)),
  );
});

test("so does Korean under stringEncoding", () => {
  const load = () =>
    binary.decode(hex("0200000000000000 8c63"), t.string, { stringEncoding: "euc-kr" });
  expect(["똠", "encoding"]).toContain(outcome(load));
});

test.each([
  ["cp949", "c7d1b1db", "한글"],
  ["big5", "b35ca55c", "許功"],
  ["shift_jis", "82a07f", "あ\x7f"],
])("%s %s loads as %j", (label, digits, text) => {
  expect(xml.decode(declaring(label, digits), t.string)).toBe(text);
});
