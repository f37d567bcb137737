export * from "./edit.js";
export * from "./file-storage.js";
export { loadFile, loadFileSync, openInput } from "./load.js";
export { openOutput, saveFile, saveFileSync } from "./save.js";
