/** The first byte of a value in binary. docs/wire-format.md says what follows each. */
export const enum Tag {
  /** Up to the next tag, these four hold a number: the value, a length or a shape. */
  SmallInt = 0x00,
  ShortString = 0x40,
  EarlyShape = 0x80,
  ShortArray = 0xc0,
  Undefined = 0xe0,
  Null,
  False,
  True,
  Uint8,
  Int16,
  Int32,
  Float32,
  Float64,
  BigInt,
  String,
  Array,
  NewShape,
  Shape,
  Reference,
  Map,
  Set,
  Date,
  ArrayBuffer,
  Kind,
  Later,
  Instance,
}

export const enum Nesting {
  /** An object with this many around it is put off, which bounds the recursion. */
  PutOff = 64,
  /** A payload nests up to three levels, which must all be there when its object is made. */
  Payload = 3,
  Most = PutOff + Payload,
}
