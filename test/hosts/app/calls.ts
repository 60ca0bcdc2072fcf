import { type Content, RpcError } from "lembas";
import { DepotServiceClient } from "./gen/api.gen.client.ts";

const bytes = () => new Uint8Array(300_000).fill(200);

async function read({ body, type, fileName }: Content) {
  if (!(body instanceof ReadableStream)) throw new TypeError("A client must be given a stream.");
  return { text: await new Response(body).text(), type, fileName };
}

function described(error: unknown) {
  if (!(error instanceof RpcError)) throw error;
  return { status: error.status, message: error.message };
}

const identity = { authorization: "Bearer secret", metadata: { tenant: "nörth" }, traceId: "trace-1" };

const calls: Record<string, (depot: DepotServiceClient, elsewhere: string) => Promise<unknown>> = {
  call: (depot) => depot.add({ a: 5, b: 2 }),
  route: (depot) => depot.item({ id: "a/b ü", tags: ["x", "y&z"] }),
  error: (depot) => depot.item({ id: "missing" }).catch(described),
  context: (depot) => depot.whoAmI(identity),
  download: async (depot) => read(await depot.download()),
  upload: (depot) => depot.upload({ name: "a.png", content: { body: bytes(), type: "image/png" } }),
  uploadBlob: (depot) => depot.upload({ name: "a.png", content: { body: new Blob([bytes()], { type: "image/png" }) } }),
  uploadStream: (depot) =>
    depot.upload({ name: "a.png", content: { body: new Blob([bytes()]).stream(), type: "image/png" } }),
  multipart: (depot) => depot.attach({ note: "hé", file: new File([bytes()], "ü.png", { type: "image/png" }) }),
  redirect: async (depot, elsewhere) => (await read(await depot.moved({ to: elsewhere }, identity))).text,
  redirectHome: async (depot) => read(await depot.moved({ to: "/report" }, identity)),
  async stream(depot) {
    const seen: unknown[] = [];
    try {
      for await (const { n } of depot.count({ id: "whole", last: 3, thenFail: true })) seen.push(n);
    } catch (error) {
      seen.push(described(error));
    }
    return seen;
  },
  async leaveStream(depot) {
    for await (const { n } of depot.count({ id: "left", last: 1e9 })) if (n === 2) return n;
    return "The stream ended by itself.";
  },
  async countTries(_, elsewhere) {
    let tries = 0;
    const counting = (url: string, init: RequestInit) => {
      tries++;
      return fetch(url, init);
    };
    const depot = new DepotServiceClient(elsewhere, { fetch: counting, retry: { backoffMs: 1 } });
    return [await depot.add({ a: 1, b: 2 }).catch((error) => described(error).status), tries];
  },
  async timeout(_, elsewhere) {
    return new DepotServiceClient(elsewhere, { timeoutMs: 50 }).add({ a: 1, b: 2 }).catch((e) => described(e).status);
  },
};

/** Makes one of the calls above with the generated client. A failure comes back as text, for the test to show. */
export async function makeCall(name: string, target: string, elsewhere: string): Promise<unknown> {
  try {
    return await calls[name]?.(new DepotServiceClient(target), elsewhere);
  } catch (error) {
    return `Threw ${error}`;
  }
}
