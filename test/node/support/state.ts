import { t } from "cereal-ts";

export const State = t.struct({ generation: t.uint32, lines: t.vector(t.string) });

/** About 300 KB, so several chunks, and every line tells its generation. */
export function stateOf(generation) {
  const lines = Array.from({ length: 300 + (generation % 7) }, (_, index) =>
    `${generation}:${index}`.padEnd(1000, "."),
  );
  return { generation, lines };
}
