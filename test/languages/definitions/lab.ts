import type { Content } from "lembas";

/**
 * Has a method for everything that a client must be able to do.
 *
 * PATH /v1
 */
export interface LabService {
  /** Adds two numbers. */
  add(a: number, b: number): Promise<number>;
  greet(name: string, greeting?: string): Promise<string>;
  /** @deprecated There is nothing to learn from it. */
  ping(): Promise<void>;
  maybe(found: boolean): Promise<string | undefined>;

  /** GET /samples/{index} */
  sample(index: Count): Promise<Everything>;
  /** Says `same` if the value is the sample of that index. */
  check(index: Count, value: Everything): Promise<string>;
  /**
   * Gives the order as the handler got it.
   *
   * HTTP 201
   * @throws 400 The order is not valid.
   */
  place(order: Order): Promise<string>;
  lastOrder(): Promise<Order>;

  searchSamples(): Promise<Search[]>;
  /**
   * Says `same` if the search is the sample that its own index names.
   *
   * GET /search
   */
  search(search: Search): Promise<string>;

  /** GET /keys/{key} */
  key(key: string): Promise<string>;
  /** GET /keys/all */
  allKeys(): Promise<string>;
  /** DELETE /files/{path...} */
  remove(path: string, force: boolean): Promise<string>;
  /** PATCH /users/{user.id} */
  rename(request: Rename): Promise<string>;

  fail(status: Count): Promise<void>;
  /** Gives the authorization and the metadata that came with the call. */
  whoami(): Promise<string>;
  /** Waits, and says whether the caller sent a deadline. */
  sleep(ms: Count): Promise<boolean>;

  /** GET /downloads/{name} */
  download(name: string): Promise<Content>;
  /** Redirects to `home` on this origin or `away` on another, where the body says what came with the request. */
  moved(where: string): Promise<Content>;
  /** PUT /uploads/{folder} */
  upload(request: Upload): Promise<string>;
  submit(form: Submission): Promise<string>;

  /** Ends by `end`, `error` or `never`. */
  ticks(count: Count, ending: string): AsyncIterable<Tick>;
  /** Waits until every stream of ticks has been closed. */
  ticksClosed(): Promise<boolean>;

  /** HTTP OMIT */
  hiddenMethod(): Promise<HiddenType>;
}

/** @format int32 */
export type Count = number;

export interface HiddenType {
  secret: string;
}

export enum Level {
  Low = 1,
  High = 2,
}

/** Where an order stands. */
export type State = "open" | "paid" | "on-hold";

export class Money {
  cents: number;
  constructor(cents: number) {
    this.cents = cents;
  }
  toJSON(): string {
    return (this.cents / 100).toFixed(2);
  }
  static fromJSON(text: string): Money {
    return new Money(Math.round(Number(text) * 100));
  }
}

export interface Card {
  kind: "card";
  last4: string;
}

export interface Cash {
  kind: "cash";
}

export type Payment = Card | Cash;

export interface Item {
  /** @minLength 1 */
  sku: string;
  quantity: Count;
}

export interface Order {
  /** @json order_id */
  id: bigint;
  state: State;
  payment: Payment;
  items: Item[];
  placedAt: Date;
  note?: string;
  /** @default 1 */
  priority?: Count;
}

export type Tree = { leaf: number } | { kids: Tree[] };

export interface Page<T> {
  items: T[];
  next: string | null;
}

export interface Labelled {
  name: string;
  [label: string]: string;
}

export interface Everything {
  text: string;
  flag: boolean;
  real: number;
  /** @format integer */
  whole: number;
  /** @format uint32 */
  unsigned: number;
  /** @format float */
  single: number;
  big: bigint;
  at: Date;
  bytes: Uint8Array;
  grid: (number | null)[][];
  tags: Set<string>;
  row: [string, Date, boolean?];
  open: [string, ...number[]];
  scores: Record<string, number>;
  byNumber: Map<number, Date>;
  byState: Map<State, bigint>;
  optional?: number;
  nullable: string | null;
  either?: string | null;
  level: Level;
  version: 1;
  mixedEnum: "auto" | 0;
  scalar: string | number | boolean;
  many: string | string[];
  tree: Tree;
  contact: { name: string } | { name: string; since: Date };
  page: Page<Order>;
  price: Money;
  labelled: Labelled;
  anything: unknown;
  parent?: Everything;
}

export interface Search {
  index: Count;
  text?: string;
  done?: boolean;
  real?: number;
  big?: bigint;
  since?: Date;
  level?: Level;
  ids?: number[];
  tags?: string[];
  owner?: { id: string; age?: number };
  parent?: string | null;
  value?: string | number;
  items?: Item[];
  labels?: Record<string, string>;
}

export interface Rename {
  user: { id: string; name: string };
}

export interface Upload {
  folder: string;
  tags: string[];
  file: Content;
}

export interface Submission {
  title: string;
  cover?: File;
  pages: File[];
}

export interface Tick {
  n: Count;
  text: string;
}
