import { createGateway } from "../../dist/entries/index.js";
import { buildApi } from "../support/service.js";

/** Builds a service with one method for each kind of verb, and gives the means to put any function behind both. */
export async function buildHop() {
  const api = await buildApi(`
    export interface HopService {
      call(data?: unknown): Promise<unknown>;
      /** GET /read */
      read(data?: unknown): Promise<unknown>;
    }
  `);
  return {
    Client: api.HopServiceClient,
    gateway: (method, options = {}, bindOptions = {}) =>
      createGateway({ services: [api.bindHopService({ call: method, read: method }, bindOptions)], ...options }),
  };
}

/** A handler that returns what its context holds. */
export async function describeContext(_, ctx) {
  const { authorization, traceId, traceparent, metadata, deadline, route, locals } = ctx;
  return { authorization, traceId, traceparent, metadata, deadline, route, locals };
}
