import { type Content, createGateway, fail, type GatewayOptions, redirect } from "lembas";
import { bindDepotService } from "./gen/api.gen.gateway.ts";

async function measure(body: Content["body"]) {
  if (!(body instanceof ReadableStream)) throw new TypeError("A handler must be given a stream.");
  let [length, sum] = [0, 0];
  for await (const chunk of body) {
    length += chunk.length;
    for (const byte of chunk) sum += byte;
  }
  return { length, sum };
}

export function depotGateway(options: Partial<GatewayOptions> = {}) {
  const ended: string[] = [];
  let fired = false;
  const depot = bindDepotService({
    add: async ({ a, b }) => ({ sum: a + b }),
    async item({ id, tags = [] }) {
      if (id === "missing") throw fail.notFound("No such item.");
      return { id, tags };
    },
    whoAmI: async ({ authorization, traceId, metadata }) => ({ authorization, traceId, metadata }),
    async signalFired({ signal }) {
      signal.addEventListener("abort", () => {
        fired = true;
      });
      return fired;
    },
    download: async () => ({ body: new Blob(["0123456789"], { type: "text/csv" }), fileName: "résumé 1.csv" }),
    upload: async ({ name, content }) => ({ name, type: content.type, ...(await measure(content.body)) }),
    attach: async ({ note, file }) => ({ note, name: file.name, type: file.type, ...(await measure(file.stream())) }),
    moved: async ({ to }) => redirect(to),
    async *count({ id, last, thenFail }) {
      try {
        for (let n = 1; n <= last; n++) {
          yield { n };
          await new Promise((resolve) => setTimeout(resolve, 5));
        }
        if (thenFail) throw fail.gone("Nothing more to count.");
      } finally {
        ended.push(id);
      }
    },
    ended: async () => ended,
  });
  return createGateway({ services: [depot], limits: { messageBytes: 10_000 }, ...options });
}
