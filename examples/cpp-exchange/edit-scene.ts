// Loads the scene that scene.cpp wrote, adds a circle, selects it and saves the file again.

import { type Archive, t } from "cereal-ts";
import { loadFileSync, saveFileSync } from "cereal-ts/node";

abstract class Shape {
  abstract area(): number;
}

class Circle extends Shape {
  constructor(public radius = 0) {
    super();
  }

  area(): number {
    return Math.PI * this.radius ** 2;
  }

  serialize(ar: Archive): void {
    ar.fields(this, { radius: t.float64 });
  }
}

class Rectangle extends Shape {
  width = 0;
  height = 0;

  area(): number {
    return this.width * this.height;
  }

  serialize(ar: Archive): void {
    ar.fields(this, { width: t.float64, height: t.float64 });
  }
}

// The keys are the names that CEREAL_REGISTER_TYPE gave the classes.
const shapes = t.polymorphic(Shape, { Circle, Rectangle }, { abstract: true });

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
