import type { Order } from "./api.js";

export interface Workload {
  name: string;
  path: string;
  request: unknown;
  reply: unknown;
  /** Requests that a server which validates must answer with 400. */
  invalid: unknown[];
}

export const order: Order = {
  id: "ord_5f3a9c1e7b2d4086",
  customer: "cust_2048",
  paid: true,
  items: Array.from({ length: 10 }, (_, index) => ({
    sku: `SKU-${10000 + index}`,
    name: `Loose leaf tea, tin no. ${index}`,
    quantity: 1 + (index % 4),
    price: 10.25 + index,
    tags: ["tea", "organic"],
  })),
  address: { street: "128 Harbour View Road", city: "Wellington", postcode: "6011", country: "NZ" },
};

const withItem = (change: object): unknown => ({ ...order, items: [...order.items, { ...order.items[0], ...change }] });

export const workloads: Workload[] = [
  {
    name: "add",
    path: "/BenchService.add",
    request: { a: 5, b: 2 },
    reply: { result: 7 },
    invalid: [{ a: 5 }, { a: 5, b: "two" }],
  },
  {
    name: "echo an order",
    path: "/BenchService.echo",
    request: order,
    reply: order,
    invalid: [withItem({ sku: "" }), withItem({ quantity: 0 }), withItem({ quantity: 1.5 }), withItem({ tags: [{}] })],
  },
];
