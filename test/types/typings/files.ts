import * as cereal from "cereal-ts";
import { loadFile, loadFileSync, openInput, openOutput, saveFile } from "cereal-ts/node";
import { valueOf } from "./exact.js";

const { t } = cereal;
declare const path: string;
declare const url: { href: string; protocol: string; pathname: string };
declare const either: "a.bin" | "a.pbin";
declare const unsure: "a.bin" | "a.dat";

valueOf(loadFile(url, t.vector(t.string), { name: "a" })).is<Promise<string[]>>();
valueOf(loadFileSync(path, t.int64, { format: cereal.json, inline: true })).is<bigint>();

valueOf(openOutput("a.json")).is<cereal.JSONOutputArchive>();
valueOf(openOutput(`${path}/a.xml`, { indent: false })).is<cereal.XMLOutputArchive>();
valueOf(openOutput("a.nvp")).is<cereal.NameValueOutputArchive>();
valueOf(openOutput("a.json", { format: "xml" })).is<cereal.XMLOutputArchive>();
valueOf(openOutput(url, { format: { name: "json" } })).is<cereal.JSONOutputArchive>();
valueOf(openOutput("a.json.gz", { plain: true })).is<cereal.JSONOutputArchive>();
valueOf(openOutput(path)).is<cereal.OutputArchive>();
valueOf(openOutput(unsure)).is<cereal.OutputArchive>();

valueOf(openInput("a.bin", { offset: 8 })).is<cereal.BinaryInputArchive>();
valueOf(openInput("a.pbin")).is<cereal.PortableBinaryInputArchive>();
valueOf(openInput("a.bin.gz", { maxExpandedSize: 9 })).is<cereal.BinaryInputArchive>();
valueOf(openInput(url)).is<cereal.InputArchive>();
valueOf(openInput(either).load(null, t.bool)).is<boolean>();

// @ts-expect-error -- the value is not of the type
void saveFile(path, "seven", t.int32);
// @ts-expect-error -- no such format
void saveFile(path, 7, t.int32, { format: "yaml" });
// @ts-expect-error -- only loading has an offset
void saveFile(path, 7, t.int32, { offset: 8 });
// @ts-expect-error -- an archive's values are named as they are saved
openOutput(path, { name: "a" });
// @ts-expect-error -- only loading expands
void saveFile(path, 7, t.int32, { maxExpandedSize: 8 });

void saveFile(path, 7, t.int32, { format: cereal.json, indent: false, gzip: true });
void loadFile<number>(path, t.int32, { format: cereal.json, plain: true });

export function saveAs<Name extends "json" | "xml">(format: Name) {
  return saveFile(path, 7, t.int32, { format, indent: 2 });
}

declare class WideOutput extends cereal.BinaryOutputArchive {
  constructor(sink: cereal.Sink, options?: { width?: number; precision?: "high" });
  pad(): void;
}
declare class WideInput extends cereal.BinaryInputArchive {
  constructor(input: Uint8Array, options?: { lenient?: boolean });
  skipPadding(): void;
}
const archives = { name: "wide", isText: false, Output: WideOutput, Input: WideInput };
const wide = cereal.defineFormat(archives);

valueOf(openOutput("a.json", { format: wide, width: 4 })).is<WideOutput>();
valueOf(openInput("a.json", { format: wide, lenient: true })).is<WideInput>();
// @ts-expect-error -- the format overrides the extension
openOutput("a.json", { format: wide }).makeArray();
void saveFile(path, 7, t.int32, { format: wide, precision: "high", name: "a", gzip: true });
valueOf(loadFileSync(path, t.int32, { format: wide, lenient: true })).is<number>();
// @ts-expect-error -- its width is a number
void saveFile(path, 7, t.int32, { format: wide, width: "4" });
// @ts-expect-error -- no other format has a width
void saveFile(path, 7, t.int32, { format: cereal.json, width: 4 });
// @ts-expect-error -- nor has a file with no format
void saveFile(path, 7, t.int32, { width: 4 });
// @ts-expect-error -- it is an option for saving
void loadFile(path, t.int32, { format: wide, width: 4 });
