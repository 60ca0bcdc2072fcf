import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";

/** What a Go service of Frodo's or Abide's looks like in TypeScript: their spelling, and both kinds of parameter. */
export const definition = `
import type { Content } from "lembas";

export interface Values {
  S?: string;
  N?: number;
  B?: boolean;
  At?: Date;
  T?: string[];
  I?: number[];
  Flags?: boolean[];
  U?: { ID: string; Age?: number };
  Rows?: { SKU: string }[];
  M?: Record<string, number>;
  Big?: bigint;
}
export interface Nils { T: string[]; M: Record<string, number>; P: number | null; Maybe?: number }
export interface Edit { User: { ID: string; Name?: string } }

export interface PeerService {
  Add(request: { A: number; B: number }): Promise<{ Result: number }>;
  Echo(request: Values): Promise<Values>;
  /** GET /find */
  Find(request: Values): Promise<Values>;
  /** GET /find/:N */
  FindAt(request: Values): Promise<Values>;
  /** DELETE /find/{S} */
  Remove(request: Values): Promise<Values>;
  /** PUT /colon/:User.ID */
  Colon(request: Edit): Promise<Edit>;
  /** PUT /brace/{User.ID} */
  Brace(request: Edit): Promise<Edit>;
  Empty(request: Values): Promise<Record<string, never>>;
  PostNils(request: Nils): Promise<Nils>;
  /** GET /nils */
  GetNils(request: Nils): Promise<Nils>;
  /** GET /needs */
  Needs(request: { N: number; Pair: [number, number]; Either: string | string[]; U: { ID?: string } }): Promise<void>;
  /** GET /download */
  Download(request: { Name?: string }): Promise<Content>;
}

/** PREFIX /v2 */
export interface OtherService {
  Ping(request: { S: string }): Promise<{ S: string }>;
}
`;

/** The headers that their JavaScript clients put on every request, whatever its verb. */
export const jsHeaders = {
  Authorization: "",
  Accept: "application/json,*/*",
  "Content-Type": "application/json; charset=utf-8",
};

/** Sends a line such as `GET /find`, with only the headers given and their text in UTF-8, as Go does. */
export async function send(origin: string, line: string, headers: Record<string, string> = {}, body?: string) {
  const [method, path] = line.split(" ");
  const bytes = Object.entries(headers).map(([name, value]) => [name, Buffer.from(value).toString("latin1")]);
  const outgoing = request(origin, { method, path, headers: Object.fromEntries(bytes), agent: false });
  const [reply] = await once(outgoing.end(body === undefined ? undefined : Buffer.from(body)), "response");
  const received = await text(reply);
  return { status: reply.statusCode, headers: reply.headers, text: received, json: () => JSON.parse(received) };
}
