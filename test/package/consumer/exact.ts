// Compiled, never run. A type that has decayed to `any` fails here, under any TypeScript.

import {
  BinaryInputArchive,
  JSONOutputArchive,
  MemorySink,
  binary,
  edit,
  json,
  t,
} from "cereal-ts";
import { fileStorage, loadFile, openInput, openOutput } from "cereal-ts/node";
import { type Store, openStore } from "cereal-ts/store";
import * as testing from "cereal-ts/testing";
import * as types from "cereal-ts/types";

type Same<A, B> =
  (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;

declare function valueOf<A>(value: A): {
  is<B>(...mismatch: Same<A, B> extends true ? [] : [found: A, never]): void;
  /** For a typed array, whose buffer only newer compilers know: it is this kind and no other. */
  isKind<B>(
    ...mismatch: 0 extends 1 & A ? [never] : [A] extends [B] ? [] : [found: A, never]
  ): void;
};

// `Uint8Array<ArrayBuffer>` from TypeScript 5.7 on, and `Uint8Array` before.
type Bytes = ReturnType<typeof Uint8Array.of>;

const Sample = t.struct({ id: t.int64, tags: t.vector(t.string), raw: t.bytes });
const bytes = binary.encode(1, t.int32);
const sample = binary.decode(bytes, Sample);

valueOf(bytes).is<Bytes>();
valueOf(new MemorySink().bytes()).is<Bytes>();
valueOf(new BinaryInputArchive(bytes).loadBinaryValue(4)).is<Bytes>();
valueOf(json.encode(sample, Sample)).is<string>();
valueOf(sample.id).is<bigint>();
valueOf(sample.tags).is<string[]>();
valueOf(sample.raw).isKind<Uint8Array>();
valueOf(binary.decode(bytes, t.binaryData(4))).isKind<Uint8Array>();
valueOf(binary.decode(bytes, t.typedArray(Float32Array))).isKind<Float32Array>();
valueOf(binary.decode(bytes, types.typedArray(BigInt64Array))).isKind<BigInt64Array>();
valueOf(binary.decode(bytes, types.map(t.string, t.date))).is<Map<string, Date>>();
// @ts-expect-error -- a string is no bytes
binary.encode("text", t.bytes);
// @ts-expect-error -- nor is it binary input
binary.decode("text", t.int32);
// @ts-expect-error -- another kind of array
binary.encode(new Int32Array(), t.typedArray(Float32Array));
valueOf(binary.decode(bytes, t.dynamic())).is<unknown>();
valueOf(edit(json, "{}", Sample, (value) => valueOf(value.id).is<bigint>())).is<string>();
valueOf(edit(json, bytes, Sample, () => {})).isKind<Uint8Array>();

const storage = fileStorage("data");
valueOf(storage.getItem("a.bin")).is<Promise<Uint8Array | null>>();
valueOf(openStore(storage, "a.bin", t.int64, { initial: () => 0n })).is<Promise<Store<bigint>>>();
// @ts-expect-error -- the initial state is not of the type
void openStore(storage, "a.bin", t.bytes, { initial: () => "text" });

valueOf(loadFile("a.bin", t.vector(t.bool))).is<Promise<boolean[]>>();
valueOf(openOutput("a.json.gz")).is<JSONOutputArchive>();
valueOf(openInput("a.bin")).is<BinaryInputArchive>();

testing.assertRoundTrip(sample, Sample);
// @ts-expect-error -- the value is not of the type
testing.assertRoundTrip("text", t.bytes);
