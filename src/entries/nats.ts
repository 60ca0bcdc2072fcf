export { natsBroker } from "../adapters/nats/nats-broker.js";
export type { NatsBrokerOptions } from "../adapters/nats/options.js";
