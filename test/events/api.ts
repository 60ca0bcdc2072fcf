import { onTestFinished } from "vitest";
import { createGateway } from "../../dist/entries/index.js";
import { buildApi, echoHandler } from "../support/service.js";

const definition = `
export interface Order { id: string; total: bigint; placedAt: Date; note?: string }
export interface OrderService {
  /** EVENT */
  place(order: Order): Promise<Order>;
  /** EVENT */
  count(): Promise<number>;
  /** EVENT */
  clear(): Promise<void>;
  find(id: string): Promise<string>;
}
export interface MailService {
  /**
   * ON OrderService.place
   * ROLES staff
   * EVENT
   */
  confirm(request: { /** @maxLength 20 */ id: string; total: bigint; placedAt: Date }): Promise<{ id: string }>;
}
export interface AuditService {
  /**
   * ON OrderService.place GROUP audit
   * ON OrderService.count GROUP audit
   * ON OrderService.clear GROUP audit
   */
  record(id?: string, value?: number): Promise<void>;
}
export interface CacheService {
  /** ON OrderService.place GROUP * */
  forget(id: string): Promise<void>;
}
export interface ReceiptService {
  /** ON MailService.confirm */
  file(id: string): Promise<void>;
}
`;

export const orderOf = (id: string) => ({ id, total: 2n ** 60n, placedAt: new Date(5), note: "private" });

/** Builds the services above, and gives the means to run any of them in a gateway that closes with the test. */
export async function buildShop() {
  const api = await buildApi(definition);
  return {
    api,
    /** `handlers` is by service: `{ Order: {}, Mail: { confirm } }`. Methods that are left out echo. */
    gateway(handlers, events = {}, options = {}) {
      const services = Object.entries(handlers).map(([name, methods]) =>
        api[`bind${name}Service`](echoHandler(methods)),
      );
      const gateway = createGateway({
        services,
        authorize: () => false,
        onError() {},
        events: { backoffMs: 20, onError() {}, ...events },
        ...options,
      });
      onTestFinished(() => gateway.close({ timeoutMs: 1000 }));
      return gateway;
    },
  };
}
