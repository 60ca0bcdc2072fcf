import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";
import { serve } from "../../dist/entries/node.js";
import { createProject, type Files } from "./project.js";

/** Generates and compiles `api.ts`, and gives the exports of it, its gateway and its client together. */
export async function buildApi(definition: string, files: Files = {}) {
  const project = createProject({ "api.ts": definition, ...files });
  await project.generate("api.ts");
  await project.compile();
  const modules = ["api.js", "gen/api.gen.gateway.js", "gen/api.gen.client.js"].map((file) => project.import(file));
  return Object.assign({ project }, ...(await Promise.all(modules)));
}

/** A handler whose every method returns its first argument, but for those in `methods`. */
export function echoHandler(methods = {}) {
  return new Proxy(methods, { get: (own, name) => own[name] ?? (async (request) => request) });
}

/** Serves a gateway on loopback until the test ends. */
export async function listen(gateway, options = {}) {
  const server = await serve(gateway, { port: 0, host: "127.0.0.1", ...options });
  onTestFinished(() => server.close());
  return server;
}

/** A bare `node:http` server on loopback, until the test ends. */
export async function listenRaw(listener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return Object.assign(server, { url: `http://127.0.0.1:${server.address().port}` });
}

/** The error that a promise must reject with. */
export function rejection(promise: Promise<unknown>) {
  return promise.then(
    (value) => Promise.reject(new Error(`Expected a rejection, but got ${String(value)}`)),
    (error) => error,
  );
}

/** The two ways to a gateway by HTTP. Each gives a function like `fetch` that takes a path. */
export const hosts = {
  serve: async (gateway) => {
    const { url } = await listen(gateway);
    return (path, init?) => fetch(url + path, init);
  },
  fetch: async (gateway) => (path, init?) => gateway.fetch(new Request(`http://gateway.test${path}`, init)),
};

/** The three ways for a client to a gateway. Each gives the client's target and options. */
export const targets = {
  "node:http": async (gateway) => [(await listen(gateway)).url, {}],
  fetch: async (gateway) => [(await listen(gateway)).url, { fetch }],
  "a gateway": async (gateway) => [gateway, {}],
};
