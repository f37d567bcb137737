import { edit, json, xml } from "cereal-ts";
import { change, part, randomScene, whole } from "../../edit/scene";

/** Scenes that a tool has edited, each with the JSON of what their owner should find. */
export function editedScenes(first: number, count: number) {
  return Array.from({ length: count }, (_, at) => first + at).flatMap((index) =>
    [json, xml].map((format) => ({
      name: `${index}.${format.name}`,
      text: edit(format, format.encode(randomScene(index), whole.Scene), part.Scene, (scene) =>
        change(scene, index, part),
      ),
      expected: json.encode(change(randomScene(index), index, whole), whole.Scene),
    })),
  );
}
