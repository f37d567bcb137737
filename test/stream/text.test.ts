import { json, t, xml } from "cereal-ts";
import { encodeStream } from "cereal-ts/stream";
import { all, atEveryCut, bytesOf, joined, outcome, thenSilence } from "./support";

Error.stackTraceLimit = 0;

const PLAIN = { plain: true };
const plain = (input, options = {}) =>
  atEveryCut(json, input, t.dynamic(), { ...PLAIN, ...options });
const strings = (input, options?) => atEveryCut(xml, input, t.string, options);
const doc = (content: string) => `<cereal><value0>${content}</value0></cereal>`;
const latin1 = (text: string) => Buffer.from(text, "latin1");

describe("JSON", () => {
  test.each([
    ["nothing between documents", '{"a":1}[2]{}"x""y"', [{ a: 1 }, [2], {}, "x", "y"]],
    ["scalars", '1 -2.5e3\ntrue\tnull\r\n"s"3[4]5', [1, -2500, true, null, "s", 3, [4], 5]],
    ["brackets in strings", '["}]\\"","\\\\"]"/*{"', [['}]"', "\\"], "/*{"]],
    ["comments inside", '[1,/* ]" **/2 // ]"\n]', [[1, 2]]],
    ["comments between", "// {\n1/*/ [ */2// x\r[]/**/ // end", [1, 2, []]],
    ["the marks of joined files", "\ufeff[1]\n\ufeff\ufeff[2]\n\ufeff", [[1], [2]]],
    ["only white space", " \r\n", []],
  ])("takes %s", async (_, text, values) => {
    expect(await plain(text)).toEqual({ values });
  });

  test.each([
    ["an open object", '1\n{"a":', "truncated", 2, 6],
    ["an open string", '1\n "é', "truncated", 2, 4],
    ["an open comment", "1 /* x", "truncated", 1, 3],
    ["half a keyword", "1\r\ntr", "truncated", 2, 3],
    ["a line with half a keyword", "1\ntr\n2\n", "malformed", 2, 1],
    ["a line with half a number", "1\n-\n3\n", "malformed", 2, 1],
    ["a decimal comma", "1\n2,5\n", "malformed", 2, 2],
    ["a stray bracket", "1\n\n ]", "malformed", 3, 2],
    ["zeros that a crash left", "1\n[\0\0\0\0", "malformed", 2, 2],
  ])("places %s in the stream", async (_, text, code, line, column) => {
    expect(await plain(text)).toMatchObject({ values: [1], error: { code, line, column } });
  });

  test("an error has the value's number and offset, and the stream's line and column", async () => {
    const Item = t.struct({ s: t.string });
    const { error } = await atEveryCut(json, '{"s":""}\n{"s":"é"} {"s":5}', Item, PLAIN);
    expect(error).toMatchObject({ path: "[2].s", offset: 20, line: 2, column: 16 });
    expect(error.message).toMatch(/; the value begins at offset 20 \(line 2, column 16\)$/);
  });

  test("a line that lacks a quote fails with no wait for more", async () => {
    const { error } = await outcome(json, thenSilence([bytesOf('{"a":"b}\n')]), t.dynamic(), PLAIN);
    expect(error.code).toBe("malformed");
  });

  test("digits before a failure of the source are no number", async () => {
    function* source() {
      yield bytesOf("1\n23");
      throw new Error("reset");
    }
    expect(await outcome(json, source(), t.number, PLAIN)).toMatchObject({
      values: [1],
      error: { code: "io", offset: 2 },
    });
  });

  test("maxMessageSize counts nothing between the documents", async () => {
    const result = await plain("      123     [1]\n1234\n", { maxMessageSize: 3 });
    expect(result).toMatchObject({ values: [123, [1]], error: { code: "limit", path: "[2]" } });
  });

  test("a mark overrides stringEncoding, as in one document", async () => {
    const options = { stringEncoding: "windows-1252" };
    expect((await plain(latin1('"é" "ü"'), options)).values).toEqual(["é", "ü"]);
    expect((await plain('\ufeff"é" "ü"', options)).values).toEqual(["é", "ü"]);
  });

  test("is written in its stringEncoding", async () => {
    const chunks = encodeStream(json, ["é"], t.string, { ...PLAIN, stringEncoding: "latin1" });
    expect([...joined(await all(chunks))]).toEqual([0x22, 0xe9, 0x22, 0x0a]);
  });
});

describe("XML", () => {
  const DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n';

  test.each([
    ["declarations or none", DECLARATION + doc("a") + doc("b") + DECLARATION + doc("c"), "a,b,c"],
    ["tags in CDATA", doc("<![CDATA[</cereal>]]]>") + doc("b"), "</cereal>],b"],
    ["tags in remarks", doc("a<!--> </value0> --><?p </cereal> ?>") + doc("b"), "a,b"],
    ["remarks between", `<!-- <a> -->${doc("a")}<?p <b>?> <!---->${doc("b")}<!-- end -->`, "a,b"],
    ["> in attributes", `<cereal a="/>" b='">'><x/><value0>a</value0></cereal >${doc("b")}`, "a,b"],
    ["the marks of joined files", `\ufeff${DECLARATION}${doc("é")}\r\n\ufeff${doc("b")}`, "é,b"],
  ])("takes %s", async (_, text, values) => {
    expect(await strings(text, { name: "value0" })).toEqual({ values: values.split(",") });
  });

  test("takes a root that is one empty tag", async () => {
    const { values } = await atEveryCut(xml, "<cereal/><cereal />", t.struct({}), { inline: true });
    expect(values).toEqual([{}, {}]);
  });

  test("each declaration names the encoding of its own document", async () => {
    const western = latin1(`<!-- --><?xml version="1.0" encoding="ISO-8859-1"?>${doc("é")}`);
    const bytes = joined([bytesOf(doc("é")), western, bytesOf(doc("é"))]);
    expect(await strings(bytes)).toEqual({ values: ["é", "é", "é"] });
  });

  test.each([
    ["a declaration alone", DECLARATION, "truncated", "before its root element"],
    ["an open comment", "<!-- x", "truncated", "-->"],
    ["text", "x", "malformed", "text outside the root"],
    ["a closing tag", "</cereal>", "malformed", "closes nothing"],
    ["a DOCTYPE", "<!DOCTYPE cereal>", "malformed", "DOCTYPE is refused"],
    ["half a tag before the next", `<cereal><val${doc("b")}`, "malformed", "breaks off"],
    ["a bare <", doc("1 < 2"), "malformed", "&lt;"],
  ])("refuses %s after a document", async (_, text, code, reason) => {
    expect(await strings(`${doc("a")}\n${text}`)).toMatchObject({
      values: ["a"],
      error: { code, path: "[1]", offset: 36, message: expect.stringContaining(reason) },
    });
  });
});

describe.each(["little", "big"])("UTF-16, %s-endian", (order) => {
  const wide = (text: string) => {
    const bytes = Buffer.from(text, "utf16le");
    return order === "big" ? bytes.swap16() : bytes;
  };

  test.each(["\ufeff", ""])("loads with the mark %j", async (mark) => {
    // The halves of these characters are a quote, a brace and a <.
    const text = "\u2222\u7d7d\u3c3c😀";
    expect((await plain(wide(`${mark}["${text}"]\r\n5 "é"`))).values).toEqual([[text], 5, "é"]);
    expect((await strings(wide(mark + doc(text) + doc("b")))).values).toEqual([text, "b"]);
  });

  test("a line with half a keyword is malformed", async () => {
    expect((await plain(wide("\ufefftr\n1\n"))).error.code).toBe("malformed");
  });

  test("has offsets in bytes, and columns in characters", async () => {
    const { error } = await plain(wide('\ufeff1\n"😀" ]'));
    expect(error).toMatchObject({ offset: 16, line: 2, column: 5 });
  });
});
