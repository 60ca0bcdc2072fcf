import { afterAll, beforeAll, describe, onTestFinished } from "vitest";
import { natsBroker } from "../../dist/entries/nats.js";
import { startNats } from "../support/nats.js";
import { requireTool } from "../support/tools.js";
import { testBrokerContract } from "./contract.js";

describe.runIf(requireTool("nats-server", "apt-get install nats-server"))("the contract", () => {
  let server;
  let count = 0;
  beforeAll(async () => {
    server = await startNats();
  });
  afterAll(() => server?.stop());

  testBrokerContract(async () => {
    const prefix = `test${count++}`;
    return async () => {
      const broker = await natsBroker({ servers: server.url, prefix });
      onTestFinished(() => broker.close());
      return broker;
    };
  });
});
