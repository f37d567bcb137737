export { loadFile, loadFileSync, openInput } from "./load.js";
export { openOutput, saveFile, saveFileSync } from "./save.js";
