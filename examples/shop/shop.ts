import type { Context } from "lembas";

/**
 * What is for sale, and how much of it is left.
 *
 * VERSION 1.0.0
 * PATH /v1
 */
export interface CatalogService {
  /**
   * Lists the products that match every filter given.
   *
   * GET /products
   */
  search(filter: ProductFilter): Promise<Product[]>;

  /**
   * GET /products/{sku}
   *
   * @throws 404 There is no such product.
   */
  getProduct(sku: Sku): Promise<Product>;

  /**
   * Takes all of the items out of stock, or none of them.
   *
   * POST /reservations
   * HTTP 201
   *
   * @throws 404 There is no such product.
   * @throws 409 There is not enough in stock.
   */
  reserve(request: NewReservation, ctx: Context): Promise<Reservation>;

  /**
   * Puts a reservation's items back in stock.
   *
   * DELETE /reservations/{id}
   */
  release(id: string, ctx: Context): Promise<void>;
}

/**
 * Takes orders, and reserves their items in the catalog.
 *
 * VERSION 1.0.0
 * PATH /v1
 */
export interface OrderService {
  /**
   * POST /orders
   * HTTP 201
   * EVENT
   *
   * @throws 404 There is no such product.
   * @throws 409 There is not enough in stock.
   */
  place(order: NewOrder, ctx: Context): Promise<Order>;

  /**
   * GET /orders/{id}
   *
   * @throws 404 There is no such order.
   */
  getOrder(id: string): Promise<Order>;

  /**
   * Cancels an order and frees its items. Cancelling it again changes nothing.
   *
   * PUT /orders/{id}/cancellation
   *
   * @throws 404 There is no such order.
   */
  cancel(request: { id: string; reason?: string | null }, ctx: Context): Promise<Order>;
}

/**
 * Confirms orders to their buyers.
 *
 * VERSION 1.0.0
 * PATH /v1
 */
export interface MailService {
  /**
   * Runs after each order is placed.
   *
   * ON OrderService.place
   * HTTP OMIT
   */
  confirm(order: PlacedOrder): Promise<void>;

  /**
   * Lists the confirmations so far.
   *
   * GET /confirmations
   */
  sent(): Promise<Confirmation[]>;
}

/** @pattern ^[A-Z]+-[0-9]+$ */
export type Sku = string;

/**
 * An amount of money in cents.
 *
 * @format integer
 * @minimum 0
 */
export type Cents = number;

export interface Product {
  sku: Sku;
  name: string;
  price: Cents;
  tags: string[];
  /** @format uint32 */
  inStock: number;
}

export interface ProductFilter {
  tags?: string[];
  maxPrice?: Cents;
}

export interface Item {
  sku: Sku;
  /**
   * @format integer
   * @minimum 1
   */
  quantity: number;
}

export interface NewReservation {
  /** @minItems 1 */
  items: Item[];
}

export interface Reservation {
  id: string;
  total: Cents;
  /** The trace id of the request that made it. */
  traceId: string;
  /** Where the sale came from, if the caller's metadata said. */
  channel?: string;
}

export interface Address {
  street: string;
  city: string;
  /** @pattern ^[A-Z]{2}$ */
  country: string;
}

export type Delivery = { kind: "post"; address: Address } | { kind: "pickup"; at: Date };

export interface NewOrder {
  /** @format email */
  email: string;
  /** @minItems 1 */
  items: Item[];
  delivery: Delivery;
}

export type OrderStatus = { state: "placed" } | { state: "cancelled"; at: Date; reason: string | null };

export interface Order extends NewOrder {
  id: string;
  placedAt: Date;
  reservation: Reservation;
  status: OrderStatus;
}

/** The part of an order that its confirmation needs. */
export interface PlacedOrder {
  id: string;
  email: string;
  reservation: { total: Cents };
}

export interface Confirmation {
  orderId: string;
  to: string;
  text: string;
}
