import {
  loadFile,
  loadFileSync,
  openInput,
  openOutput,
  saveFile,
  saveFileSync,
} from "cereal-ts/node";

function saveThroughArchive(path, value, type, options?) {
  using ar = openOutput(path, options);
  ar.save(null, value, type);
}

function loadThroughArchive(path, type, options?) {
  using ar = openInput(path, options);
  return ar.load(null, type);
}

/** The three ways to save one value, for `describe.each(savers)("$name", …)`. */
export const savers = [
  { name: "saveFile", save: saveFile },
  { name: "saveFileSync", save: saveFileSync },
  { name: "openOutput", save: saveThroughArchive },
];

export const loaders = [
  { name: "loadFile", load: loadFile },
  { name: "loadFileSync", load: loadFileSync },
  { name: "openInput", load: loadThroughArchive },
];
