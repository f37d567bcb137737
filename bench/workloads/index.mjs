// A workload is { title, value, contenders, check?, note? }; see ../peers/index.mjs for a contender.

export { default as records } from "./records.mjs";
export { default as message } from "./message.mjs";
export { default as doubles } from "./doubles.mjs";
export { default as text } from "./text.mjs";
export { default as graph } from "./graph.mjs";
