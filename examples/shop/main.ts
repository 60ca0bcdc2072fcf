// Both services in one process.
import { createGateway } from "lembas";
import { serve } from "lembas/node";
import { Catalog } from "./catalog.js";
import { bindCatalogService, bindOrderService } from "./gen/shop.gen.gateway.js";
import { Orders } from "./orders.js";

const { PORT = "9000" } = process.env;

const catalog = new Catalog();
const gateway = createGateway({ services: [bindCatalogService(catalog), bindOrderService(new Orders(catalog))] });
const server = await serve(gateway, { host: "127.0.0.1", port: Number(PORT) });

console.log(`The shop is running. Try:\n\n  curl '${server.url}/v1/products?tags=drink'\n`);
