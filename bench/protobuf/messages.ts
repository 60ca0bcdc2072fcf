import { order } from "../http/workloads.js";

const orders = Array.from({ length: 1427 }, (_, index) => ({ ...order, customer: `cust_${1000 + index}` }));

export const messages = [
  { title: "a small message", type: "Stock", fields: { sku: "SKU-10000", quantity: 150, reserved: true } },
  { title: "an order", type: "Order", fields: order },
  { title: "many orders", type: "Batch", fields: { orders } },
];
