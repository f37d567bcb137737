import { renderToString } from "react-dom/server";
import { App } from "./app.js";
import { openBoard } from "./board.js";

/** The board of a first visit, as HTML. */
export async function render(): Promise<string> {
  await using store = await openBoard("localStorage");
  return renderToString(<App store={store} />);
}
