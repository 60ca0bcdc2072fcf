import Fastify from "fastify";
import { announce } from "../../measure/pinned-server.js";
import type { Operands, Order } from "../api.js";

/** As in Lembas, every field is required and undeclared ones are dropped. */
function object(properties: Record<string, object>): object {
  return { type: "object", properties, required: Object.keys(properties), additionalProperties: false };
}

const string = { type: "string" };
const number = { type: "number" };
const item = object({
  sku: { type: "string", minLength: 1 },
  name: string,
  quantity: { type: "integer", minimum: 1 },
  price: number,
  tags: { type: "array", items: string },
});
const order = object({
  id: string,
  customer: string,
  paid: { type: "boolean" },
  items: { type: "array", items: item },
  address: object({ street: string, city: string, postcode: string, country: string }),
});

const app = Fastify({ ajv: { customOptions: { coerceTypes: false } } });
app.post<{ Body: Operands }>(
  "/BenchService.add",
  { schema: { body: object({ a: number, b: number }), response: { 200: object({ result: number }) } } },
  async ({ body }) => ({ result: body.a + body.b }),
);
app.post<{ Body: Order }>(
  "/BenchService.echo",
  { schema: { body: order, response: { 200: order } } },
  async ({ body }) => body,
);
announce(await app.listen({ host: "127.0.0.1", port: 0 }));
