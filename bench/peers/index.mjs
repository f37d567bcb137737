// A contender is { name, role, save(value), load(data) }. Its role is "ours", "peer" (a JavaScript
// library), or "reference" (shown, but not a peer). `value` and `expected` replace the workload's.

import avsc from "avsc";
import * as cbor from "cbor-x";
import * as devalue from "devalue";
import * as msgpackr from "msgpackr";
import v8 from "node:v8";
import protobuf from "protobufjs";
import superjson from "superjson";

export function ours(name, format, type, options) {
  return {
    name: `cereal-ts ${name}`,
    role: "ours",
    save: (value) => format.encode(value, type, options),
    load: (data) => format.decode(data, type, options),
  };
}

export function peer(name, save, load) {
  return { name, role: "peer", save, load };
}

export const avroRecord = (name, fields) => ({
  type: "record",
  name,
  fields: Object.entries(fields).map(([name, type]) => ({ name, type })),
});
export const avroArray = (items) => ({ type: "array", items });

export function avro(schema) {
  const type = avsc.Type.forSchema(schema);
  return peer(
    "avsc",
    (value) => type.toBuffer(value),
    (data) => type.fromBuffer(data),
  );
}

/** `field` names the repeated field that holds a top-level array, which protobuf does not have. */
export function proto(source, field) {
  const type = protobuf
    .parse(`syntax = "proto3"; ${source}`, { keepCase: true })
    .root.lookupType("Root");
  const save = (value) => type.encode(field ? { [field]: value } : value).finish();
  return {
    ...peer("protobufjs", save, (data) => type.decode(data)),
    // Not timed: its messages keep default values on their prototype.
    toPlain(message) {
      const plain = type.toObject(message, { defaults: true, arrays: true });
      return field ? plain[field] : plain;
    },
  };
}

/** Both run with records, shared structures and their native add-ons. */
export function packers(options = {}) {
  if (!msgpackr.isNativeAccelerationEnabled || !cbor.isNativeAccelerationEnabled) {
    throw new Error("the native add-ons of msgpackr and cbor-x are missing, which would slow them");
  }
  // Which way of writing strings is faster depends on the data, so both run.
  return [false, true].flatMap((bundleStrings) => {
    const settings = () => ({ useRecords: true, structures: [], bundleStrings, ...options });
    const suffix = bundleStrings ? " (bundled strings)" : "";
    const packr = new msgpackr.Packr(settings());
    const encoder = new cbor.Encoder(settings());
    return [
      peer(
        `msgpackr${suffix}`,
        (value) => packr.pack(value),
        (data) => packr.unpack(data),
      ),
      peer(
        `cbor-x${suffix}`,
        (value) => encoder.encode(value),
        (data) => encoder.decode(data),
      ),
    ];
  });
}

export const nodeV8 = peer("node:v8", v8.serialize, v8.deserialize);
export const nativeJson = peer("JSON", JSON.stringify, JSON.parse);
export const superJson = peer("superjson", superjson.stringify, superjson.parse);
export const deValue = peer("devalue", devalue.stringify, devalue.parse);
