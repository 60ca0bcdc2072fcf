// Mail as a process of its own, which hears of orders over NATS.
import { createGateway } from "lembas";
import { natsBroker } from "lembas/nats";
import { serve } from "lembas/node";
import { bindMailService } from "./gen/shop.gen.gateway.js";
import { Mail } from "./mail.js";

const { PORT = "9002", NATS_URL } = process.env;

if (!NATS_URL) {
  console.error(
    "Mail needs NATS. Start `nats-server -js`, and set NATS_URL=nats://127.0.0.1:4222 here and for orders.",
  );
  process.exit(1);
}

const broker = await natsBroker({ servers: NATS_URL });
const gateway = createGateway({ services: [bindMailService(new Mail())], events: { broker } });
const server = await serve(gateway, { host: "127.0.0.1", port: Number(PORT) });

console.log(`Mail is at ${server.url}`);
