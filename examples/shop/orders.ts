import { randomUUID } from "node:crypto";
import { type Context, fail } from "lembas";
import type { CatalogService, NewOrder, Order, OrderService } from "./shop.js";

export class Orders implements OrderService {
  readonly #catalog: CatalogService;
  readonly #orders = new Map<string, Order>();

  /** `catalog` may be the handler itself or a client of it: the code below is the same for both. */
  constructor(catalog: CatalogService) {
    this.#catalog = catalog;
  }

  async place(request: NewOrder, ctx: Context): Promise<Order> {
    // The context carries the trace id, metadata, credentials and deadline to the catalog, and its errors come back.
    const reservation = await this.#catalog.reserve({ items: request.items }, ctx);
    const order: Order = {
      ...request,
      id: randomUUID(),
      placedAt: new Date(),
      reservation,
      status: { state: "placed" },
    };
    this.#orders.set(order.id, order);
    return order;
  }

  async getOrder(id: string): Promise<Order> {
    const order = this.#orders.get(id);
    if (order === undefined) throw fail.notFound(`no order ${id}`);
    return order;
  }

  async cancel({ id, reason }: { id: string; reason?: string | null }, ctx: Context): Promise<Order> {
    const order = await this.getOrder(id);
    if (order.status.state === "placed") {
      await this.#catalog.release(order.reservation.id, ctx);
      order.status = { state: "cancelled", at: new Date(), reason: reason ?? null };
    }
    return order;
  }
}
