// Field names by which applications say which thing an object is.

export { isIdName, isTagName } from "../edit/id-name.js";
