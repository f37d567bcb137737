import * as cereal from "cereal-ts";
import { loadFile, loadFileSync, openInput, openOutput, saveFile } from "cereal-ts/node";
import { valueOf } from "../types/typings/exact.js";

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
valueOf(openOutput(url, { format: cereal.json })).is<cereal.JSONOutputArchive>();
valueOf(openOutput(path)).is<cereal.OutputArchive>();
valueOf(openOutput(unsure)).is<cereal.OutputArchive>();

valueOf(openInput("a.bin", { offset: 8 })).is<cereal.BinaryInputArchive>();
valueOf(openInput("a.pbin")).is<cereal.PortableBinaryInputArchive>();
valueOf(openInput(path, { format: cereal.binary })).is<cereal.BinaryInputArchive>();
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
