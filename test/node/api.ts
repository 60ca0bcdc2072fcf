import { once } from "node:events";
import { connect } from "node:net";
import { onTestFinished } from "vitest";
import { createGateway } from "../../dist/entries/index.js";
import { buildApi } from "../support/service.js";

const definition = `
import type { Content } from "lembas";

export interface DeskService {
  echo(request: Note): Promise<Note>;
  /** GET /notes/{text} */
  read(request: Note): Promise<Note>;
  /** PUT /files/{name} */
  upload(request: { name: string; content: Content }): Promise<number>;
  attach(request: { file: File }): Promise<string>;
  /** GET /report */
  download(): Promise<Content>;
  /** GET /ticks */
  ticks(): AsyncIterable<number>;
}
export interface Note { text: string; tags?: string[] }
`;

export const report = "0123456789".repeat(1000);

/** A service with a call of each kind. Its `ticks` gives one item, then waits for the caller to leave. */
export async function buildDesk(files = {}) {
  const api = await buildApi(definition, files);
  const handler = {
    echo: async (note) => note,
    read: async (note) => note,
    async upload({ content }) {
      let bytes = 0;
      for await (const chunk of content.body) bytes += chunk.length;
      return bytes;
    },
    attach: ({ file }) => file.text(),
    download: async () => ({ body: Buffer.from(report), type: "text/plain" }),
    async *ticks(ctx) {
      yield 1;
      if (!ctx.signal.aborted) await once(ctx.signal, "abort");
    },
  };
  return {
    project: api.project,
    client: (url) => new api.DeskServiceClient(url),
    gateway: (methods = {}, options = {}) =>
      createGateway({ services: [api.bindDeskService({ ...handler, ...methods })], ...options }),
  };
}

/** A promise, with `open` to resolve it. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return Object.assign(opened, { open });
}

/** A TCP connection to a loopback port that keeps all it is sent. */
export async function dial(port, options = {}) {
  const socket = connect({ port, host: "127.0.0.1", ...options });
  onTestFinished(() => void socket.destroy());
  let text = "";
  socket.setEncoding("latin1").on("data", (data) => {
    text += data;
  });
  socket.on("error", () => {});
  const ended = new Promise<string>((resolve) =>
    socket.on("end", () => resolve(text)).on("close", () => resolve(text)),
  );
  await once(socket, "connect");
  const until = async (part) => {
    while (!text.includes(part)) await once(socket, "data");
    return text;
  };
  return { socket, ended, until };
}

export const head = (line, ...headers) => `${[`${line} HTTP/1.1`, "Host: desk", ...headers].join("\r\n")}\r\n\r\n`;
export const echoCall = (...headers) =>
  `${head("POST /DeskService.echo", "Content-Length: 12", ...headers)}{"text":"a"}`;
