// What is compared with what. Where there are several rivals, the fastest in each column counts.

const PACKERS = ["msgpackr", "msgpackr, bundled strings", "cbor-x", "cbor-x, bundled strings"];
const BINARY = ["avsc", ...PACKERS];

const compare = (label, workload, ours, ...rivals) => ({ label, workload, ours, rivals });

export const MAIN = [
  compare("Binary, classes, nested", "nested", "classes", ...BINARY),
  compare("Binary, classes, flat", "flat", "classes", ...BINARY),
  {
    ...compare("Binary, classes, nested", "nested", "classes", "hand-written decoder"),
    only: "load",
  },
  compare("Binary, `t.struct`, nested", "nested", "struct", ...BINARY),
  compare("Binary, `t.struct`, flat", "flat", "struct", ...BINARY),
  compare("Binary, `t.dynamic`", "nested", "dynamic", "msgpackr, structuredClone"),
  compare("JSON, `t.dynamic`", "nested", "dynamic JSON", "superjson", "devalue"),
  compare("JSON, compact, nested", "nested", "compact JSON", "native JSON"),
  compare("JSON, compact, flat", "flat", "compact JSON", "native JSON"),
  compare("XML", "nested", "XML", "C++ cereal"),
  compare("One small JSON message", "message", "compact JSON", "native JSON"),
  compare("Long text that is not ASCII, binary", "text", "strings", "protobufjs", ...BINARY),
  compare('`import "cereal-ts"`', "import", "cereal-ts", "msgpackr"),
];

export const MORE = [
  compare("Binary, classes with `ar.value`", "nested", "ar.value", ...BINARY),
  compare("Binary, `t.struct`, no generated code", "nested", "no generated code", ...BINARY),
  compare("Binary, one small message", "message", "struct", ...BINARY),
  compare("Binary, a polymorphic graph", "graph", "classes", "msgpackr", "cbor-x"),
  compare("Binary, a million doubles", "doubles", "typedArray", "a plain copy"),
];
