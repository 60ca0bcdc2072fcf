import { deepStrictEqual, rejects } from "node:assert";
import { test } from "node:test";
import { createGateway } from "lembas";
import { ExampleServiceClient } from "./gen/example.gen.client.js";
import { bindExampleService } from "./gen/example.gen.gateway.js";
import { ExampleHandler } from "./handler.js";

// Given a gateway in place of a URL, the client needs no socket, and its calls are validated all the same.
const gateway = createGateway({ services: [bindExampleService(new ExampleHandler())] });
const client = new ExampleServiceClient(gateway);

test("greets by name", async () => {
  deepStrictEqual(await client.greet({ name: "Frodo" }), { message: "Hello, Frodo!" });
});

test("refuses an empty name", async () => {
  await rejects(client.greet({ name: "" }), { status: 400 });
});
