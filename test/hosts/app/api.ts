import type { Content, Context } from "lembas";

export interface DepotService {
  add(request: { a: number; b: number }): Promise<{ sum: number }>;

  /** GET /items/{id} */
  item(request: { id: string; tags?: string[] }): Promise<{ id: string; tags: string[] }>;

  whoAmI(ctx: Context): Promise<{ authorization?: string | undefined; traceId: string; metadata: unknown }>;

  /** Says whether the signal of an earlier call of this method has fired. */
  signalFired(ctx: Context): Promise<boolean>;

  /** GET /report */
  download(): Promise<Content>;

  /** PUT /files/{name} */
  upload(request: { name: string; content: Content }): Promise<Received>;

  attach(request: { note: string; file: File }): Promise<Received & { note: string }>;

  /** GET /moved */
  moved(request: { to: string }): Promise<Content>;

  /**
   * Counts up to `last`, and fails after that if `thenFail` is set.
   *
   * GET /count/{id}
   */
  count(request: { id: string; last: number; thenFail?: boolean }): AsyncIterable<{ n: number }>;

  /**
   * The ids of the counts whose generators have ended.
   *
   * GET /ended
   */
  ended(): Promise<string[]>;
}

export interface Received {
  name: string;
  type?: string | undefined;
  length: number;
  /** The sum of its bytes. */
  sum: number;
}
