/** Reserved words, the names of built-ins and of the clients' own helpers, and names that collide once converted. */
export interface NamesService {
  // A comment with */ and /* and """ and ''' and ${x} and \u and \u000a and C:\users\ and <b>&amp; and @tag and a last \
  sample(): Promise<Names>;
  check(value: Names): Promise<string>;
  class(
    self: string,
    from: string,
    type: string,
    options: string,
    ctx: string,
    timeout: string,
    metadata: string,
  ): Promise<void>;
  close(request: Request): Promise<Response>;
  toString(): Promise<string>;
  hashCode(): Promise<number>;
  wait(): Promise<void>;
  getClass(): Promise<void>;
  get_user(): Promise<void>;
  getUser(): Promise<void>;
  GetUser(): Promise<void>;
  /** GET /größe/{func} */
  größe(func: string, range?: string): Promise<void>;
}

export interface Names {
  // Ends in a quote "
  from: string;
  self: string;
  class: string;
  type: string;
  func: string;
  default: string;
  None: string;
  import: string;
  this: string;
  new: string;
  is: string;
  required: string;
  str: string;
  int: number;
  list: string[];
  dict: Record<string, string>;
  bytes: Uint8Array;
  datetime: Date;
  later: Date;
  json: string;
  toJson: string;
  to_json: string;
  MarshalJSON: string;
  hashCode: string;
  getClass: string;
  runtimeType: string;
  constructor: string;
  __proto__: string;
  __init__: string;
  _private: string;
  user_id: string;
  userId: string;
  UserID: string;
  "a-b": string;
  'quo"te\\, $x': string;
  "1st": string;
  "-": string;
  日本語: string;
  door: Door;
  ticket: Ticket;
  doorOpen: DoorOpen;
  odd: Odd;
  types: [
    String,
    Object,
    List,
    Map,
    Error,
    Context,
    Client,
    RpcError,
    Content,
    File,
    Any,
    Optional,
    Time,
    Json,
    CallOptions,
  ];
  cased: [Thing, thing];
}

export enum Door {
  OPEN = "OPEN",
  SHUT = "SHUT",
}

export enum Ticket {
  OPEN = "OPEN",
  values = "values",
  name = "name",
}

export type Odd = "" | "a b" | "a-b" | "A_B" | "1" | "class" | "None" | "*/" | '"$x\\' | "UNKNOWN" | "value" | "日本";

export interface DoorOpen {
  wide: boolean;
}

export interface Request {
  id: string;
}
export interface Response {
  ok: boolean;
}
interface String {
  string: string;
}
interface Object {
  object: string;
}
interface List {
  list: string[];
}
interface Map {
  map: Record<string, number>;
}
interface Error {
  error: string;
}
interface Context {
  context: string;
}
interface Client {
  client: string;
}
interface RpcError {
  status: number;
}
interface Content {
  body: string;
}
interface File {
  name: string;
}
interface Any {
  any: unknown;
}
interface Optional {
  optional?: string;
}
interface Time {
  time: Date;
}
interface Json {
  json: unknown;
}
interface CallOptions {
  call: string;
}
interface Thing {
  upper: string;
}
interface thing {
  lower: string;
}
