export { decodeStream } from "./decode.js";
export { encodeStream } from "./encode.js";
