import { binary, json, t, xml } from "cereal-ts";
import { cppContender } from "../cpp.mjs";
import {
  avro,
  avroArray,
  avroRecord,
  deValue,
  nativeJson,
  ours,
  packers,
  packr,
  superJson,
} from "../peers/index.mjs";
import { decodeUsers } from "./hand-written.mjs";
import {
  FieldsPoint,
  FieldsUser,
  FlatUser,
  ValuePoint,
  ValueUser,
  asInstances,
} from "./record-classes.mjs";
import { FlatRecords, Records, makeFlatRecords, makeRecords } from "./record-data.mjs";

// The collector's work per record jumps at sizes that differ by library, so one size would mislead.
const sizes = [2000, 10_000, 30_000];

// A double is the quickest way for avsc to hold a time in milliseconds.
const HEAD = {
  id: "int",
  name: "string",
  email: "string",
  age: "int",
  active: "boolean",
  balance: "double",
  created: "double",
};
const NESTED = {
  position: avroRecord("Point", { x: "double", y: "double", z: "double" }),
  tags: avroArray("string"),
  scores: avroArray("int"),
};

const classes = (User, Point) => () => ({
  ...ours(binary, t.vector(User)),
  prepare: (records) => asInstances(records, User, Point),
});

function contenders(type, avroFields) {
  return {
    struct: () => ours(binary, type),
    "compact JSON": () => ours(json, type, { indent: 0 }),
    avsc: () => avro(avroArray(avroRecord("User", avroFields))),
    ...packers,
    "native JSON": () => nativeJson,
  };
}

export const flat = {
  sizes,
  make: makeFlatRecords,
  contenders: {
    ...contenders(FlatRecords, { ...HEAD, note: "string" }),
    classes: classes(FlatUser),
  },
};

export const nested = {
  sizes,
  make: makeRecords,
  contenders: {
    ...contenders(Records, { ...HEAD, ...NESTED, note: "string" }),
    classes: classes(FieldsUser, FieldsPoint),
    "hand-written decoder": () => ({ ...classes(FieldsUser, FieldsPoint)(), load: decodeUsers }),
    "ar.value": classes(ValueUser, ValuePoint),
    "no generated code": () => ours(binary, Records, { generateCode: false }),
    dynamic: () => ours(binary, t.dynamic()),
    "dynamic JSON": () => ours(json, t.dynamic(), { indent: 0 }),
    XML: () => ours(xml, Records),
    "msgpackr, structuredClone": () => packr({ structuredClone: true }),
    superjson: () => superJson,
    devalue: () => deValue,
    "C++ cereal": () => cppContender((records) => binary.encode(records, Records)),
  },
};
