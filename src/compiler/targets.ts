import type { Emitter } from "../emitters/emitter.js";

/** All that can be generated. Each emitter is loaded only when it is asked for. */
export const targets = {
  gateway: async () => (await import("../emitters/gateway/emit.js")).emitGateway,
  client: async () => (await import("../emitters/client/emit.js")).emitClient,
} satisfies Record<string, () => Promise<Emitter>>;

export type Target = keyof typeof targets;

export const defaultTargets: readonly Target[] = ["gateway", "client"];
