// The tuned path of JSON needs no archive. `t.dynamic` brings its own half of that path, so that other
// programs do not carry it. This is what the two halves know of each other.

/** Writes JSON text. `level` counts the nodes around the one that is open. */
export interface JsonPrinter {
  string(text: string): void;
  /** A whole number ends in `.0`, unless `isBare`. */
  number(value: number, isBare: boolean): void;
  word(word: "true" | "false" | "null"): void;
  /** What precedes the child with this index: a bracket or a comma, and its line. */
  beginChild(isArray: boolean, index: number, level: number): void;
  key(name: string): void;
  /** Ends a node that has `count` children. */
  endNode(isArray: boolean, count: number, level: number): void;
}

/** Reads the scalars of JSON. Each method moves past one, or gives `undefined` or NaN for an odd one. */
export interface JsonScanner {
  at: number;
  /** The text, followed by zeros. */
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** The first position from `at` that is not white space. */
  skip(at: number): number;
  string(at: number): string | undefined;
  float(at: number): number;
}

/** A whole document: the value alone, or under `key`. Throwing leaves it to the archive. */
export interface DirectJson {
  /** `false` leaves it to the archive too. */
  save(printer: JsonPrinter, value: unknown, key: string | null): boolean;
  load(scanner: JsonScanner, key: string | null): unknown;
}
