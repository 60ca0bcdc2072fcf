import type { Confirmation, MailService, PlacedOrder } from "./shop.js";

/** Keeps its messages in a list, where a real one would send them. */
export class Mail implements MailService {
  readonly #sent = new Map<string, Confirmation>();

  async confirm({ id, email, reservation }: PlacedOrder): Promise<void> {
    // An event may come twice, and the buyer should get one message.
    if (this.#sent.has(id)) return;
    const text = `Thank you for your order. The total is ${(reservation.total / 100).toFixed(2)}.`;
    this.#sent.set(id, { orderId: id, to: email, text });
    console.log(`Confirmed order ${id}`);
  }

  async sent(): Promise<Confirmation[]> {
    return [...this.#sent.values()];
  }
}
