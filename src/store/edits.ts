// What `patcher.ts` imports on demand. Importing `edit` itself would add a file to Node's bundle.

export { beginEdit } from "../edit/session.js";
