// Loads the scene that scene.cpp wrote, adds a circle, selects it and saves the file again.

import { t } from "cereal-ts";
import { loadFileSync, saveFileSync } from "cereal-ts/node";
import { Circle, shapes } from "./shapes";

const Scene = t.struct(
  { title: t.string, shapes: t.vector(t.shared(shapes)), selected: t.weak(shapes) },
  { version: 1 },
);

const path = process.argv[2] ?? "scene.json";
const scene = loadFileSync(path, Scene, { name: "scene" });
console.log(
  `TypeScript read ${scene.title}: ${scene.shapes.length} shapes, the selected one has area ${scene.selected?.area()}`,
);

scene.title += " (edited)";
scene.selected = new Circle(2);
scene.shapes.push(scene.selected);
saveFileSync(path, scene, Scene, { name: "scene" });
