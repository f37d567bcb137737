export { dynamic } from "./dynamic.js";
export { schema } from "./schema.js";
