export { edit } from "./edit.js";
