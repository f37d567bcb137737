// Prints which of Node's modules are loaded before and after the entry points of a file store.

/* eslint-disable @typescript-eslint/no-require-imports */
const loaded = () => [...Reflect.get(process, "moduleLoadList")];
const before = loaded();
require("cereal-ts");
require("cereal-ts/node");
require("cereal-ts/store");
const after = loaded();
console.log(JSON.stringify({ before, after }));
