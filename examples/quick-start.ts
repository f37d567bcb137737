// npm start: a to-do list that keeps its state in build/todo/list.json.
//
//   npm start -- add Water the plants
//   npm start -- done 1

import { type Archive, t } from "cereal-ts";
import { fileStorage } from "cereal-ts/node";
import { openStore } from "cereal-ts/store";

class Task {
  added = new Date();
  isDone = false;

  constructor(public title = "") {}

  // One hook saves and loads. A field that you add here needs no migration.
  serialize(ar: Archive): void {
    ar.fields(this, { title: t.string, added: t.date, isDone: t.bool });
  }
}

const List = t.struct({ runs: t.uint32, tasks: t.vector(Task) });

async function main([command, ...words]: string[]): Promise<void> {
  await using store = await openStore(fileStorage("build/todo"), "list.json", List, {
    initial: () => ({ runs: 0, tasks: [new Task("Run this again")] }),
  });

  store.update((list) => {
    const task = list.tasks[Number(words[0]) - 1];
    if (command === "add" && words.length > 0) list.tasks.push(new Task(words.join(" ")));
    else if (command === "done" && task) task.isDone = true;
    else if (command) throw new Error('expected "add" and a title, or "done" and a task\'s number');
    list.runs++;
  });

  const { runs, tasks } = store.value;
  console.log(
    `Run ${runs}. The state is in build/todo/list.json; comments that you add there stay.`,
  );
  tasks.forEach(({ isDone, title }, at) =>
    console.log(`${at + 1}. [${isDone ? "x" : " "}] ${title}`),
  );
  console.log("Try: npm start -- add Water the plants, or npm start -- done 1");
} // The store closes here, once the file is saved.

main(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
