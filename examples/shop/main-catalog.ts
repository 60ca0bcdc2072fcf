// The catalog as a process of its own.
import { createGateway } from "lembas";
import { serve } from "lembas/node";
import { Catalog } from "./catalog.js";
import { bindCatalogService } from "./gen/shop.gen.gateway.js";

const { PORT = "9001" } = process.env;

const gateway = createGateway({ services: [bindCatalogService(new Catalog())] });
const server = await serve(gateway, { host: "127.0.0.1", port: Number(PORT) });

console.log(`The catalog is at ${server.url}`);
