import { randomUUID } from "node:crypto";
import { type Context, fail } from "lembas";
import type { CatalogService, NewReservation, Product, ProductFilter, Reservation, Sku } from "./shop.js";

/** What the shop pays for a product is not part of `Product`, so it never reaches a caller. */
interface ProductRow extends Product {
  cost: number;
}

export class Catalog implements CatalogService {
  readonly #products: ProductRow[] = [
    { sku: "TEA-1", name: "Green tea", price: 450, cost: 200, tags: ["drink", "organic"], inStock: 10 },
    { sku: "TEA-2", name: "Black tea", price: 390, cost: 150, tags: ["drink"], inStock: 25 },
    { sku: "POT-1", name: "Teapot", price: 2900, cost: 1100, tags: ["kitchen"], inStock: 2 },
  ];
  readonly #reserved = new Map<string, Map<Product, number>>();

  async search({ tags = [], maxPrice = Infinity }: ProductFilter): Promise<Product[]> {
    return this.#products.filter((row) => row.price <= maxPrice && tags.every((tag) => row.tags.includes(tag)));
  }

  async getProduct(sku: Sku): Promise<Product> {
    return this.#find(sku);
  }

  async reserve({ items }: NewReservation, ctx: Context): Promise<Reservation> {
    const wanted = new Map<Product, number>();
    for (const { sku, quantity } of items) {
      const product = this.#find(sku);
      const sum = (wanted.get(product) ?? 0) + quantity;
      if (sum > product.inStock) throw fail.alreadyExists(`only ${product.inStock} of ${sku} in stock`);
      wanted.set(product, sum);
    }
    let total = 0;
    for (const [product, quantity] of wanted) {
      product.inStock -= quantity;
      total += product.price * quantity;
    }
    const id = randomUUID();
    this.#reserved.set(id, wanted);
    const { channel } = ctx.metadata;
    return { id, total, traceId: ctx.traceId, ...(typeof channel === "string" && { channel }) };
  }

  async release(id: string): Promise<void> {
    for (const [product, quantity] of this.#reserved.get(id) ?? []) product.inStock += quantity;
    this.#reserved.delete(id);
  }

  #find(sku: Sku): Product {
    const product = this.#products.find((row) => row.sku === sku);
    if (product === undefined) throw fail.notFound(`no product ${sku}`);
    return product;
  }
}
