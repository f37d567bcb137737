// A contender is { save(value), load(data) }. It may have `prepare`, which turns the workload's value
// into its own, and `toPlain`, which turns what it loads into something to compare. Neither is timed.

import avsc from "avsc";
import * as cbor from "cbor-x";
import * as devalue from "devalue";
import * as msgpackr from "msgpackr";
import protobuf from "protobufjs";
import superjson from "superjson";

export { cbor, devalue, msgpackr };

export function ours(format, type, options) {
  return {
    save: (value) => format.encode(value, type, options),
    load: (data) => format.decode(data, type, options),
  };
}

export const avroRecord = (name, fields) => ({
  type: "record",
  name,
  fields: Object.entries(fields).map(([name, type]) => ({ name, type })),
});
export const avroArray = (items) => ({ type: "array", items });

export function avro(schema) {
  const type = avsc.Type.forSchema(schema);
  return { save: (value) => type.toBuffer(value), load: (data) => type.fromBuffer(data) };
}

/** `field` names the repeated field that holds a top-level array, which protobuf does not have. */
export function proto(source, field) {
  const type = protobuf
    .parse(`syntax = "proto3"; ${source}`, { keepCase: true })
    .root.lookupType("Root");
  return {
    save: (value) => type.encode(field ? { [field]: value } : value).finish(),
    load: (data) => type.decode(data),
    // Its messages keep default values on their prototype.
    toPlain(message) {
      const plain = type.toObject(message, { defaults: true, arrays: true });
      return field ? plain[field] : plain;
    },
  };
}

/** Both packers run with records, shared structures and their native add-ons. */
function settings(options) {
  if (!msgpackr.isNativeAccelerationEnabled || !cbor.isNativeAccelerationEnabled) {
    throw new Error("the native add-ons of msgpackr and cbor-x are missing, which would slow them");
  }
  return { useRecords: true, structures: [], ...options };
}

export function packr(options) {
  const packer = new msgpackr.Packr(settings(options));
  return { save: (value) => packer.pack(value), load: (data) => packer.unpack(data) };
}

export function cborX(options) {
  const encoder = new cbor.Encoder(settings(options));
  return { save: (value) => encoder.encode(value), load: (data) => encoder.decode(data) };
}

/** Which way of writing strings is faster depends on the data, so both run. */
export const packers = {
  msgpackr: () => packr(),
  "msgpackr, bundled strings": () => packr({ bundleStrings: true }),
  "cbor-x": () => cborX(),
  "cbor-x, bundled strings": () => cborX({ bundleStrings: true }),
};

export const nativeJson = { save: JSON.stringify, load: JSON.parse };
export const superJson = { save: superjson.stringify, load: superjson.parse };
export const deValue = { save: devalue.stringify, load: devalue.parse };
