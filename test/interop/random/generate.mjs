import { dice } from "./dice.mjs";
import { JSON_PRECISIONS, XML_PRECISIONS, floatSets } from "./floats.mjs";
import { literal } from "./leaves.mjs";
import { Generator } from "./nested.mjs";

function programs(declarations, groups) {
  return {
    cpp: `#include "../../test/interop/random/support.hpp"
${declarations.cpp.join("\n")}
static Groups groups([] {
${groups.cpp.join("\n")}
});
`,
    ts: `import { t } from "cereal-ts";
import { group, make } from "../../test/interop/groups/group";
${declarations.ts.join("\n")}
export const fixtures = [
${groups.ts.join(",\n")}
].flat();
`,
  };
}

/** The sources of `count` random types. Each is saved with three values in one archive. */
export function randomTypes(seed, count) {
  const generator = new Generator(dice(seed));
  const groups = { cpp: [], ts: [] };
  for (let index = 0; index < count; index++) {
    const declared = generator.types.ts.length;
    const type = generator.type(index % 4 === 0 ? 3 : 2);
    const fields = ["a", "b", "c"].map((key) => ({ key, ...type.value() }));
    const name = generator.name("value");
    for (const { key, cpp } of fields) {
      // Outside the generic lambda, a value is compiled once and not once a format.
      generator.values.cpp.push(`${type.cpp} ${name}${key}() { return ${cpp}; }`);
    }
    const calls = fields.map(({ key }) => `io("${key}", ${name}${key}());`).join(" ");
    const entries = fields.map(({ key, ts }) => `${key}: [${type.ts}, ${ts}]`).join(", ");
    const hasMultimap = /t\.multimap/.test([type.ts, ...generator.types.ts.slice(declared)].join());
    generator.declare(
      groups,
      `addAll("type${index}", [](auto& io) { ${calls} });`,
      `group("type${index}", { ${entries} }).map((file) => ({ ...file, hasMultimap: ${hasMultimap} }))`,
    );
  }
  const { types, values } = generator;
  return programs({ cpp: [...types.cpp, ...values.cpp], ts: [...types.ts, ...values.ts] }, groups);
}

/** The sources of the floating-point sweep: each set in every format, and at each precision. */
export function randomFloats(seed) {
  const sets = floatSets(dice(seed));
  const declarations = { cpp: [], ts: [] };
  const groups = { cpp: [], ts: [] };

  for (const [name, numbers] of Object.entries(sets)) {
    const [cpp, ts] = /floats/i.test(name) ? ["float", "float32"] : ["double", "float64"];
    const digits = numbers.map((number) =>
      Object.is(number, -0) ? "-0." : number.toExponential(),
    );
    declarations.cpp.push(
      `const double ${name}Data[] = {${digits}};`,
      `auto ${name} = [](auto& io) { io("values", std::vector<${cpp}>(${name}Data, std::end(${name}Data))); };`,
    );
    declarations.ts.push(
      `const ${name} = { values: [t.vector(t.${ts}), [${numbers.map(literal)}]] };`,
    );
    groups.cpp.push(`addAll("${name}", ${name});`);
    groups.ts.push(`group("${name}", ${name})`);

    const addPrecision = (ending, add, Options) => (precision) => {
      const file = `${name}-precision${precision}`;
      groups.cpp.push(`${add}("${file}", ${name}, ${Options}(${precision}));`);
      const settings = JSON.stringify({ endings: [ending], options: { precision } });
      groups.ts.push(`group("${file}", ${name}, ${settings})`);
    };
    JSON_PRECISIONS.forEach(addPrecision("json", "addJson", "JsonOptions"));
    XML_PRECISIONS.forEach(addPrecision("xml", "addXml", "XmlOptions"));
  }

  groups.cpp.push(`addAll("longDoubles", [](auto& io) {
  io.template filled<std::vector<long double>>("values", [](auto& values) {
    setLongDoubles(values, {doublesData, std::end(doublesData)});
  });
});`);
  groups.ts.push(`group("longDoubles", { values: [t.vector(t.longDouble), doubles.values[1]] })`);
  return programs(declarations, groups);
}
