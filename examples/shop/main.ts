// All the services in one process, where events need no broker of their own.
import { createGateway } from "lembas";
import { serve } from "lembas/node";
import { Catalog } from "./catalog.js";
import { bindCatalogService, bindMailService, bindOrderService } from "./gen/shop.gen.gateway.js";
import { Mail } from "./mail.js";
import { Orders } from "./orders.js";

const { PORT = "9000" } = process.env;

const catalog = new Catalog();
const gateway = createGateway({
  services: [bindCatalogService(catalog), bindOrderService(new Orders(catalog)), bindMailService(new Mail())],
});
const server = await serve(gateway, { host: "127.0.0.1", port: Number(PORT) });

console.log(`The shop is running. Try:\n\n  curl '${server.url}/v1/products?tags=drink'\n`);
