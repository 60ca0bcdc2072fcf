import { createGateway } from "lembas";
import { serve } from "lembas/node";
import { announce } from "../../measure/pinned-server.js";
import { bindBenchService } from "../gen/api.gen.gateway.js";

const service = bindBenchService({
  add: async ({ a, b }) => ({ result: a + b }),
  echo: async (order) => order,
});
const server = await serve(createGateway({ services: [service] }), { host: "127.0.0.1", port: 0 });
announce(server.url);
