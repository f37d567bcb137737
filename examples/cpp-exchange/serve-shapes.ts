// serve-shapes CLIENT each|one   listens on 127.0.0.1, starts the C++ client and answers its requests.

import { portableBinary, t } from "cereal-ts";
import { decodeStream, encodeStream } from "cereal-ts/stream";
import { spawn } from "node:child_process";
import { type AddressInfo, type Socket, createServer } from "node:net";
import { pipeline } from "node:stream/promises";
import { Circle, Rectangle, type Shape, shapes } from "./shapes";

const Request = t.struct({ shape: t.ref(shapes), factor: t.float64 }, { version: 1 });
const Reply = t.struct({ original: t.ref(shapes), scaled: t.ref(shapes) }, { version: 2 });

const [client = "build/client", lifetime = "each"] = process.argv.slice(2);
const options = { oneArchive: lifetime === "one" };

function scale(shape: Shape, factor: number): Shape {
  if (shape instanceof Circle) return new Circle(shape.radius * factor);
  const { width, height } = shape as Rectangle;
  return Object.assign(new Rectangle(), { width: width * factor, height: height * factor });
}

async function* replies(socket: Socket): AsyncGenerator<t.Infer<typeof Reply>> {
  const seen = new WeakSet<Shape>();
  // Node would otherwise destroy the socket when the requests end, with replies still unsent.
  const chunks = socket.iterator({ destroyOnReturn: false });
  for await (const { shape, factor } of decodeStream(portableBinary, chunks, Request, options)) {
    const known = seen.has(shape) ? "the same" : "a new";
    console.log(`TypeScript scales ${known} ${shape.constructor.name} by ${factor}`);
    seen.add(shape);
    yield { original: shape, scaled: scale(shape, factor) };
  }
}

const server = createServer({ allowHalfOpen: true }, (socket) => {
  pipeline(encodeStream(portableBinary, replies(socket), Reply, options), socket).catch((error) => {
    console.error(error);
    socket.destroy();
  });
});

server.listen(0, "127.0.0.1", () => {
  const { port } = server.address() as AddressInfo;
  spawn(client, [String(port), lifetime], { stdio: "inherit" }).on("exit", (code) => {
    process.exitCode = code ?? 1;
    server.close();
  });
});
