/** Definitions that between them use every kind of type, parameter, body and reply. */
export const fixtures = {
  "types.ts": `
export class Money {
  toJSON(): string { return "1 EUR"; }
  static fromJSON(_text: string): Money { return new Money(); }
}
export enum Level {
  /** Seldom. */
  Low = 1,
  High = 2,
}
export interface Tree { label: string; children: Tree[]; parent: Tree | null }
export interface Circle { kind: "circle"; radius: number }
export type Shape = Circle | { kind: "square" | "box"; side: number };
export interface Settings {
  /** @default 20 */
  size: number;
}
export interface Profile { settings: Settings; tree: Tree }
export interface Page<T> { items: T[]; next?: string }
export interface Größe { $wert: number }
export interface Everything {
  /**
   * Yes: a "name" # here
   * @minLength 2
   * @maxLength 9
   * @pattern ^[a-z]
   * @pattern [a-z]$
   * @example "no"
   */
  name: string;
  /**
   * @format uint32
   * @exclusiveMinimum 0
   */
  count: number;
  /** @minimum 5 */
  big: bigint;
  /** @deprecated Use at. */
  day?: string;
  at: Date;
  bytes: Uint8Array;
  anything: unknown;
  level: Level;
  answer: "yes" | "no" | "2030-01-31" | null;
  pair: [string, number?];
  row: [string, ...number[]];
  tags: Set<string>;
  byId: Map<number, Circle>;
  byLevel: Partial<Record<Level, string>>;
  open: { id: string; [key: string]: string };
  shape: Shape | null;
  outcome: { ok: true; value: number } | { ok: false; why: string };
  either: string | number | Circle;
  price: Money;
  size: Größe;
  /** @json wire_name */
  renamed: string;
  /** @json - */
  secret?: string;
  __proto__?: string;
}
/** VERSION 2.1.0 */
export interface TypesService {
  echo(request: Everything): Promise<Everything>;
  save(profile: Profile): Promise<Profile>;
  draw(shape: Shape): Promise<Page<Shape>>;
  overlap(request: { a: string } | { a: string; b: number }): Promise<void>;
  /** HTTP OMIT */
  hidden(request: Hidden): Promise<Hidden>;
}
export interface Hidden { token: string }
`,
  "routes.ts": `
export interface Filter {
  ids: number[];
  owner: { name: string; age?: number };
  window: { from?: number; to?: number };
  near?: { x: number; y: number };
  points?: { x: number }[];
  labels?: Record<string, string>;
  value?: string | number;
  parent: number | null;
  since?: Date;
  /** @default 20 */
  limit: number;
}
export interface User { id: string; name: string }
export interface RoutesService {
  /** GET /search */
  search(filter: Filter): Promise<Filter>;
  /**
   * Finds a user.
   *
   * Slowly.
   *
   * GET /users/{id}
   * example: {"id": "7", "name": "Seven"}
   * @throws 404 There is no such user.
   */
  find(id: string): Promise<User | undefined>;
  /** PUT /users/{user.id} */
  update(request: { user: User; notify?: boolean }): Promise<User>;
  /**
   * DELETE /users/{key}
   * ROLES admin, user.{key}.write
   * @deprecated Users stay.
   */
  remove(key: string): Promise<void>;
  /** HEAD /health */
  ping(): Promise<void>;
  /** GET /tree/{name} */
  top(name: string): Promise<string>;
  /** GET /tree/{path...} */
  deep(path: string): Promise<string>;
  /**
   * POST /jobs/{id}
   * HTTP 202
   */
  run(job: { id: number; kind: "now" } | { id: number; kind: "later"; at: Date }): Promise<number>;
  /** GET /counts */
  count(request: { total: number; [key: string]: number }): Promise<Record<string, number>>;
}
`,
  "media.ts": `
import type { Content } from "lembas";
export interface Progress { percent: number }
export interface MediaService {
  /** GET /media/{path...} */
  download(path: string): Promise<Content>;
  /** PUT /media/{path...} */
  upload(request: { path: string; note?: string; file: Content }): Promise<string>;
  publish(request: { title: string; meta: { year: number }; cover?: File; pages: File[] }): Promise<string>;
  /** GET /progress/{job} */
  watch(job: string): AsyncIterable<Progress>;
  collect(items: AsyncIterable<Progress>): Promise<void>;
}
`,
};
