import {
  type Format,
  type InputOptions,
  type OutputOptions,
  binary,
  json,
  nameValue,
  portableBinary,
  t,
  xml,
} from "cereal-ts";
import { Circle, Drawing, Square, randomDrawing } from "./drawing.js";
import { retrieve, store } from "./storage.js";

const formats: Record<string, Format<Uint8Array | string, OutputOptions, InputOptions>> = {
  binary,
  portableBinary,
  json,
  xml,
  nameValue,
};

// The page's policy forbids `new Function`. The library works all the same, but its one try is
// reported as a violation; `generateCode: false` spares that. Add ?generateCode to see it.
const options = { generateCode: new URLSearchParams(location.search).has("generateCode") };

// Shapes point back at their drawing, so the root is a pointer too.
const Root = t.shared(Drawing);

const canvas = document.querySelector("canvas")!;
const menu = document.querySelector("select")!;
let drawing = new Drawing();

async function save(): Promise<string> {
  const format = menu.value;
  const data = formats[format].encode(drawing, Root, options);
  await store({ format, data });
  return `Saved as ${format}. Reload the page to get it back.`;
}

async function restore(): Promise<string> {
  const saved = await retrieve();
  if (!saved) return shuffle();
  show(formats[saved.format].decode(saved.data, Root, options) ?? new Drawing());
  menu.value = saved.format;
  return `Loaded from ${saved.format}.`;
}

async function shuffle(): Promise<string> {
  show(randomDrawing(canvas.width, canvas.height));
  return "Not saved yet.";
}

function show(next: Drawing): void {
  drawing = next;
  const shapes = drawing.shapes.filter((shape) => shape !== null);
  const context = canvas.getContext("2d")!;
  context.reset();
  for (const shape of shapes) {
    context.beginPath();
    shape.trace(context);
    context.fillStyle = shape.style?.colour ?? "black";
    context.fill();
  }
  const circles = shapes.filter((shape) => shape instanceof Circle).length;
  const squares = shapes.filter((shape) => shape instanceof Square).length;
  const styles = new Set(shapes.map((shape) => shape.style)).size;
  const links = shapes.filter((shape) => shape.drawing === drawing).length;
  document.querySelector("figcaption")!.textContent =
    `${drawing.title}: ${circles} circles, ${squares} squares, ${styles} shared styles, ${links} links back to the drawing`;
}

async function report(action: () => Promise<string>): Promise<void> {
  document.querySelector("output")!.value = await action().catch((error) => `Failed: ${error}`);
}

menu.append(...Object.keys(formats).map((name) => new Option(name)));
document.querySelector("#save")!.addEventListener("click", () => report(save));
document.querySelector("#shuffle")!.addEventListener("click", () => report(shuffle));
void report(restore);
