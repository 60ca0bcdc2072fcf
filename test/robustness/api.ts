/** A service that takes every kind of value by every way in. */
export const definition = `
import type { Content, Context } from "lembas";

export type Expression =
  | { kind: "number"; value: number }
  | { kind: "not"; operand: Expression }
  | { kind: "all"; operands: Expression[] };
/** No discriminant, so each level has to try both members. */
export type Loose = { next?: Loose[]; left?: number } | { next?: Loose[]; right?: string };
export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
export interface Tree { name?: string; child?: Tree; children?: Tree[] }

export interface Everything {
  id?: string;
  count?: number;
  flag?: boolean | null;
  big?: bigint;
  when?: Date;
  bytes?: Uint8Array;
  colour?: "red" | "green";
  /** @format email */
  email?: string;
  tags?: string[];
  numbers?: Set<number>;
  chunks?: Uint8Array[];
  pair?: [string, number];
  scores?: Record<string, number>;
  groups?: Record<string, Record<string, Tree>>;
  byNumber?: Map<number, Date>;
  anything?: unknown;
  things?: unknown[];
  expression?: Expression;
  loose?: Loose;
  json?: Json;
  tree?: Tree;
}
export interface Attached { id?: string; tags?: string[]; tree?: Tree; anything?: unknown; file?: File; files?: Blob[] }
export interface Health { polluted: string[]; errors: string[]; peakBytes: number; produced: number; open: number }

export interface RichService {
  echo(request: Everything): Promise<Everything>;
  take(request: Everything): Promise<void>;
  /** GET /things/{id} */
  find(request: Everything): Promise<Everything>;
  /** PUT /things/{count}/{tree.name}/{id...} */
  put(request: Everything): Promise<Everything>;
  metadata(ctx: Context): Promise<unknown>;
  attach(request: Attached): Promise<number>;
  /** POST /upload */
  upload(request: { id?: string; content: Content }): Promise<number>;
  /** GET /digits */
  digits(request: { id?: string }): Promise<Content>;
  /** GET /download */
  download(request: { mebibytes: number }): Promise<Content>;
  /** GET /events */
  events(request: { count?: number; id?: string }): AsyncIterable<{ index: number; id: string }>;
  health(): Promise<Health>;
}
`;

/** Exports `gateway(limits)`. Run as a program, it serves one, with the limits in LIMITS. */
export const program = `
import { readFileSync } from "node:fs";
import { createGateway } from "lembas";
import { serve } from "lembas/node";
import { bindRichService } from "./gen/api.gen.gateway.js";

const prototypes = [Object, Array, Function, String, Map, Set].flatMap((type) => [type, type.prototype]);
const keys = () => prototypes.flatMap((object, index) => Reflect.ownKeys(object).map((key) => index + String(key)));
const known = new Set(keys());

// Linux counts the parent's memory before exec in maxRSS, but not in VmHWM.
const peakBytes = () =>
  1024 * (process.platform === "linux"
    ? Number(/VmHWM:\\s*(\\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1])
    : process.resourceUsage().maxRSS);

export function gateway(limits) {
  const state = { errors: [], produced: 0, open: 0 };
  async function* produce(count, make) {
    state.open++;
    try {
      for (let index = 0; index < count; index++, state.produced++) yield make(index);
    } finally {
      state.open--;
    }
  }
  const echo = async (request) => request;
  const handler = {
    echo,
    find: echo,
    put: echo,
    take: async () => {},
    metadata: async (ctx) => ctx.metadata,
    attach: async ({ file, files = [] }) => files.reduce((sum, { size }) => sum + size, file?.size ?? 0),
    async upload({ content }) {
      let size = 0;
      for await (const chunk of content.body) size += chunk.length;
      return size;
    },
    digits: async ({ id }) => ({ body: new TextEncoder().encode("0123456789"), fileName: id }),
    download: async ({ mebibytes }) => ({ body: produce(mebibytes * 16, (index) => Buffer.alloc(65536, index)) }),
    events: ({ count = 2, id = "" }) => produce(count, (index) => ({ index, id })),
    health: async () => ({ ...state, polluted: keys().filter((key) => !known.has(key)), peakBytes: peakBytes() }),
  };
  const onError = (error) => void state.errors.push(String(error?.stack ?? error));
  return createGateway({ services: [bindRichService(handler)], limits, onError });
}

if (process.env.LIMITS) {
  const server = await serve(gateway(JSON.parse(process.env.LIMITS)), { host: "127.0.0.1", port: 0 });
  console.log(server.url);
}
`;
