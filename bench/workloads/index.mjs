// A workload is { sizes, make(size), contenders, check? }. Each contender is made on demand, by name;
// see ../peers/index.mjs.

export { flat, nested } from "./records.mjs";
export { default as message } from "./message.mjs";
export { default as doubles } from "./doubles.mjs";
export { default as text } from "./text.mjs";
export { default as graph } from "./graph.mjs";
