import { createRoot } from "react-dom/client";
import { App } from "./app.js";
import { openBoard } from "./board.js";

const store = await openBoard(location.search === "?IndexedDB" ? "IndexedDB" : "localStorage");

// The server's markup shows the first state, not this browser's, so it is replaced and not hydrated.
createRoot(document.querySelector("main")!).render(<App store={store} />);
