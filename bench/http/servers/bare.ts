// The limit: JSON in and out, with no validation, limits or error handling.
import { createServer } from "node:http";
import { announce } from "../../measure/pinned-server.js";

const server = createServer((request, response) => {
  const chunks: Buffer[] = [];
  request.on("data", (chunk: Buffer) => chunks.push(chunk));
  request.on("end", () => {
    const body = JSON.parse(Buffer.concat(chunks).toString());
    const text = JSON.stringify(request.url === "/BenchService.add" ? { result: body.a + body.b } : body);
    response.writeHead(200, { "content-type": "application/json", "content-length": Buffer.byteLength(text) });
    response.end(text);
  });
});
server.listen(0, "127.0.0.1", () => {
  const address = server.address();
  if (typeof address === "object" && address !== null) announce(`http://127.0.0.1:${address.port}`);
});
