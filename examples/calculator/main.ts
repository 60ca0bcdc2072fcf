import { createGateway } from "lembas";
import { serve } from "lembas/node";
import { bindCalculatorService } from "./gen/calculator.gen.gateway.js";
import { Calculator } from "./handler.js";

const { PORT = "9000" } = process.env;

const gateway = createGateway({ services: [bindCalculatorService(new Calculator())] });
const server = await serve(gateway, { host: "127.0.0.1", port: Number(PORT) });

console.log(`The calculator is running. Try:\n\n  curl -d '{"a":5,"b":2}' ${server.url}/CalculatorService.add\n`);
