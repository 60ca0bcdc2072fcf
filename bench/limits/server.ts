import { createGateway } from "lembas";
import { serve } from "lembas/node";
import { announce } from "../measure/pinned-server.js";
import { bindLimitsService } from "./gen/api.gen.gateway.js";

const service = bindLimitsService({ take: async () => {}, attach: async () => {} });
const limits = { receiveMs: Number(process.env.RECEIVE_MS) };
const server = await serve(createGateway({ services: [service], limits }), { host: "127.0.0.1", port: 0 });
announce(server.url);
