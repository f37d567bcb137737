// Values that nest, for the comparison of depth. Run as a program, it loads one from its input.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const OPTIONS = { maxDepth: 100_000, indent: 0 };

/** Each gives a type, and how to wrap a value in one more level and to unwrap it. */
export const SHAPES = {
  "chain of classes"(t) {
    class Link {
      next = null;
      serialize(ar) {
        ar.fields(this, { next: t.shared(Link) });
      }
    }
    return { type: t.shared(Link), end: null, wrap: (next) => Object.assign(new Link(), { next }) };
  },
  "chain of structs"(t) {
    const type = t.shared(t.struct({ next: t.lazy(() => type) }));
    return { type, end: null, wrap: (next) => ({ next }) };
  },
  records(t) {
    const type = t.record(t.lazy(() => type));
    return { type, end: {}, wrap: (next) => ({ next }) };
  },
};

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [url, format, shape] = process.argv.slice(2);
  const library = await import(url);
  let levels = 0;
  try {
    let value = library[format].decode(readFileSync(0), SHAPES[shape](library.t).type, OPTIONS);
    for (; value && "next" in value; value = value.next) levels++;
  } catch (error) {
    if (!(error instanceof library.ArchiveError)) throw error;
  }
  console.log(levels);
}
