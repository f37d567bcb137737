/** @internal What a format can express. Types choose their stored form by it. */
export interface Traits {
  /** A reader can tell strings, numbers, arrays and the rest apart. */
  readonly showsKinds: boolean;
  /** Tuples, fixed arrays and the entries of a map are arrays, and not nodes of named values. */
  readonly tuplesAreArrays: boolean;
  /** A `t.optional` is its bare value, and not a node of `nullopt` and `data`. */
  readonly optionalsAreBare: boolean;
  /** Only what `JSON.parse` reads exactly is a number. NaN and long integers are strings. */
  readonly hasOnlyDoubles: boolean;
  /** A single value, such as a string, can be a whole document. */
  readonly rootMayBeScalar: boolean;
  /** No key may occur twice in a node. */
  readonly keysAreUnique: boolean;
}

/** @internal Binary, XML and users' formats. */
export const UNTYPED: Traits = {
  showsKinds: false,
  tuplesAreArrays: false,
  optionalsAreBare: false,
  hasOnlyDoubles: false,
  rootMayBeScalar: false,
  keysAreUnique: false,
};

/** @internal JSON as C++ cereal writes it, and name = value. */
export const JSON_LIKE: Traits = /* @__PURE__ */ (() => ({ ...UNTYPED, showsKinds: true }))();

/** @internal JSON as JavaScript programs write it. */
export const PLAIN_JSON: Traits = {
  showsKinds: true,
  tuplesAreArrays: true,
  optionalsAreBare: true,
  hasOnlyDoubles: true,
  rootMayBeScalar: true,
  keysAreUnique: true,
};
