import { BinaryInputArchive, BinaryOutputArchive, binary, defineFormat, json, t } from "cereal-ts";
import * as files from "cereal-ts/node";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { hex } from "../support/formats.js";
import { failureOf, folderForEachTest, read } from "./support/folder.js";
import { loaders, savers } from "./support/ways.js";

const { at, list } = folderForEachTest();

const SEVEN = [
  ["a.bin", hex("07000000")],
  ["a.pbin", hex("01 07000000")],
  ["a.json", '{\n    "value0": 7\n}'],
  [
    "a.xml",
    '<?xml version="1.0" encoding="utf-8"?>\n<cereal>\n\t<value0>7</value0>\n</cereal>\n\n',
  ],
  ["a.nvp", "value0 = 7\n"],
  ["A.Bin.NVP", "value0 = 7\n"],
];

class MarkedOutput extends BinaryOutputArchive {
  constructor(sink, options) {
    super(sink, options);
    this.save(null, options.mark, t.uint8);
  }
}

class MarkedInput extends BinaryInputArchive {
  constructor(bytes, options) {
    super(bytes.slice(1), options);
    options.onMark(bytes[0]);
  }
}

// Its name must not make it pass for the built-in format.
const own = defineFormat({ name: "json", isText: false, Output: MarkedOutput, Input: MarkedInput });

describe.each(savers)("$name", ({ save }) => {
  test.each(SEVEN)("takes the format from the name %s", async (name, contents) => {
    await save(at(name), 7, t.int32);
    expect(fs.readFileSync(at(name))).toEqual(Buffer.from(contents));
    expect(list()).toEqual([name]);
  });

  test.each([json, "json", { name: "json" }])("prefers the format option (%#)", async (format) => {
    await save(at("a.bin"), 7, t.int32, { format, indent: 0 });
    expect(read(at("a.bin"))).toBe('{"value0":7}');
  });

  test("takes a user's format and its options", async () => {
    await save(at("a.xml"), 7, t.int32, { format: own, mark: 0xee });
    expect(fs.readFileSync(at("a.xml")).toString("hex")).toBe("ee07000000");
  });

  test("saves plain JSON", async () => {
    await save(at("a.json"), { x: 7 }, t.struct({ x: t.int32 }), { plain: true, indent: 0 });
    expect(read(at("a.json"))).toBe('{"x":7}');
  });

  test("takes a file URL", async () => {
    await save(pathToFileURL(at("a #é%.nvp")), 7, t.int32);
    expect(read(at("a #é%.nvp"))).toBe("value0 = 7\n");
  });

  test("passes options to the archive", async () => {
    await save(at("a.pbin"), 7, t.int32, { endianness: "big" });
    await save(at("a.nvp"), { x: 7 }, t.struct({ x: t.int32 }), { inline: true });
    expect(fs.readFileSync(at("a.pbin")).toString("hex")).toBe("0000000007");
    expect(read(at("a.nvp"))).toBe("x = 7\n");
  });

  test("replaces a file with an empty one if the value takes no bytes", async () => {
    fs.writeFileSync(at("a.bin"), "old");
    await save(at("a.bin"), {}, t.struct({}));
    expect(read(at("a.bin"))).toBe("");
  });
});

describe.each(loaders)("$name", ({ load }) => {
  test.each(SEVEN)("takes the format from the name %s", async (name, contents) => {
    fs.writeFileSync(at(name), contents);
    expect(await load(at(name), t.int32)).toBe(7);
  });

  test("takes a file URL, a format and an offset", async () => {
    fs.writeFileSync(at("a #.json"), hex("ffff 07000000"));
    expect(await load(pathToFileURL(at("a #.json")), t.int32, { format: binary, offset: 2 })).toBe(
      7,
    );
  });

  test.each([
    ["a.xml", hex("ee 07000000")],
    ["a.gz", gzipSync(hex("ee 07000000"))],
  ])("gives a user's format its options, and the bytes of %s", async (name, contents) => {
    fs.writeFileSync(at(name), contents);
    const onMark = jest.fn();
    expect(await load(at(name), t.int32, { format: own, onMark })).toBe(7);
    expect(onMark.mock.calls).toEqual([[0xee]]);
  });

  test("loads plain JSON", async () => {
    fs.writeFileSync(at("a.json"), "7");
    expect(await load(at("a.json"), t.int32, { plain: true })).toBe(7);
  });

  test("refuses an offset into text", async () => {
    const error = await failureOf(() => load(at("a.json"), t.int32, { offset: 2 }));
    expect(error.message).toContain("offset is for the binary formats");
  });

  test("loads inline fields from UTF-16", async () => {
    fs.writeFileSync(at("a.json"), '\ufeff{ "x": 7 }', "utf16le");
    expect(await load(at("a.json"), t.struct({ x: t.int32 }), { inline: true })).toEqual({ x: 7 });
  });
});

describe.each([
  ...savers.map(({ name, save }) => [name, (path, options?) => save(path, 7, t.int32, options)]),
  ...loaders.map(({ name, load }) => [name, (path, options?) => load(path, t.int32, options)]),
])("%s refuses", (_, call) => {
  test.each(["a.txt", "json", "a.json.bak", "a.gz"])(
    "the unknown extension of %s",
    async (name) => {
      expect(await failureOf(() => call(at(name)))).toMatchObject({
        code: "misuse",
        message: `cannot tell the format of ${at(name)}; end its name in one of .bin, .pbin, .json, .xml, .nvp, or set format`,
      });
    },
  );

  test.each(["yaml", "constructor", null, {}])("the format %j", async (format) => {
    const { message } = await failureOf(() => call(at("a.json"), { format }));
    expect(message).toContain("one of binary, portableBinary, json, xml, nameValue as format");
  });

  test.each([3, "", null, new URL("data:,a.json")])("the path %j", async (path) => {
    const { message } = await failureOf(() => call(path));
    expect(message).toContain("expected a path or a file URL");
  });
});

describe.each([
  ["asynchronous", files.saveFile, files.loadFile],
  ["synchronous", files.saveFileSync, files.loadFileSync],
])("the %s functions", (_, save, load) => {
  test("name the root and run deferred work", async () => {
    class Late {
      value = 0;
      serialize(ar) {
        ar.defer(() => (this.value = ar.value("late", this.value, t.int32)));
      }
    }
    const late = Object.assign(new Late(), { value: 7 });
    await save(at("a.json"), late, Late, { name: "root", indent: 0 });
    expect(read(at("a.json"))).toBe('{"root":{},"late":7}');
    expect(await load(at("a.json"), Late, { name: "root" })).toEqual(late);
    const error = await failureOf(() => load(at("a.json"), Late, { name: "other" }));
    expect(error.code).toBe("missing_field");
  });

  test("refuse bytes left over", async () => {
    fs.writeFileSync(at("a.bin"), hex("07000000 00"));
    expect((await failureOf(() => load(at("a.bin"), t.int32))).code).toBe("malformed");
  });
});
