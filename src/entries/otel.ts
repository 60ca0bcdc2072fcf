export { clientTelemetry } from "../adapters/otel/client.js";
export type { TelemetryOptions } from "../adapters/otel/instruments.js";
export { serverTelemetry } from "../adapters/otel/server.js";
