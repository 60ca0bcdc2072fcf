// Orders as a process of its own, which reaches the catalog over HTTP.
import { createGateway } from "lembas";
import { serve } from "lembas/node";
import { CatalogServiceClient } from "./gen/shop.gen.client.js";
import { bindOrderService } from "./gen/shop.gen.gateway.js";
import { Orders } from "./orders.js";

const { PORT = "9000", CATALOG_URL = "http://127.0.0.1:9001" } = process.env;

const gateway = createGateway({ services: [bindOrderService(new Orders(new CatalogServiceClient(CATALOG_URL)))] });
const server = await serve(gateway, { host: "127.0.0.1", port: Number(PORT) });

console.log(`Orders are at ${server.url}`);
