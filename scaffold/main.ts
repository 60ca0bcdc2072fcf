import { createGateway } from "lembas";
import { serve } from "lembas/node";
import { bindExampleService } from "./gen/example.gen.gateway.js";
import { ExampleHandler } from "./handler.js";

// Set HOST=0.0.0.0 to take calls from other machines, as in a container.
const { HOST = "127.0.0.1", PORT = "9000" } = process.env;

async function main(): Promise<void> {
  const gateway = createGateway({ services: [bindExampleService(new ExampleHandler())] });
  const server = await serve(gateway, { host: HOST, port: Number(PORT), closeOnSignals: true });
  console.log(`ExampleService is listening on ${server.url}`);
}

void main();
