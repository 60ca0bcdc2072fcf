import { gzipSync } from "node:zlib";

export interface Sent {
  path: string;
  headers: Record<string, string>;
  body: () => Uint8Array<ArrayBuffer> | ReadableStream<Uint8Array>;
}

export interface Refusal {
  name: string;
  /** The limit that the reply must name. */
  limit: string;
  request: Sent;
}

export interface Growth {
  name: string;
  /** The number of items in the smaller body. */
  items: number;
  request: (items: number) => Sent;
}

const MiB = 2 ** 20;
const FORM = { "content-type": "application/x-www-form-urlencoded" };

function take(content: string | Buffer<ArrayBuffer>, headers: Record<string, string> = {}): Sent {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  return { path: "/LimitsService.take", headers, body: () => bytes };
}

function attach(content: string | Buffer<ArrayBuffer>): Sent {
  return { ...take(content, { "content-type": "multipart/form-data; boundary=B" }), path: "/LimitsService.attach" };
}

/** The request with a body of undeclared length: so many MiB of spaces, after which it ends or stalls. */
function chunked(request: Sent, mebibytes: number, then: "ends" | "stalls" = "ends"): Sent {
  const chunk = spaces(1);
  const start = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
    for (let i = 0; i < mebibytes; i++) controller.enqueue(chunk);
    if (then === "ends") controller.close();
  };
  return { ...request, body: () => new ReadableStream({ start }) };
}

const spaces = (mebibytes: number): Buffer<ArrayBuffer> => Buffer.alloc(mebibytes * MiB, " ");
const list = (items: number, item: (index: number) => string, separator = ","): string =>
  Array.from({ length: items }, (_, index) => item(index)).join(separator);
const metadata = (value: string): Sent => take("{}", { "x-rpc-values": `{"a":{"value":${value}}}` });
const part = (parameters: string): string => `--B\r\nContent-Disposition: form-data; ${parameters}\r\n\r\nx\r\n`;

export function refusals(): Refusal[] {
  const bomb = Buffer.concat(Array(1024).fill(gzipSync(spaces(1))));
  const deepKeys = list(19_000, (index) => `anything.k${index}${".a".repeat(97)}=`, "&");
  const rows: [name: string, limit: string, request: Sent][] = [
    ["32 MiB, declared", "messageBytes", take(spaces(32))],
    ["32 MiB, chunked", "messageBytes", chunked(take(""), 32)],
    ["1 GiB in gzip", "messageBytes", take(bomb, { "content-encoding": "gzip" })],
    ["4 MiB of empty objects", "messageBytes", take(`{"anything":[${"{},".repeat(1_398_000)}{}]}`)],
    ["4 MiB of deep form keys", "messageBytes", take(deepKeys, FORM)],
    ["200,000 files", "messageBytes", attach(`${part("name=files; filename=a").repeat(200_000)}--B--`)],
    ["96 MiB of multipart, declared", "multipartBytes", attach(spaces(96))],
    ["96 MiB of multipart, chunked", "multipartBytes", chunked(attach(""), 96)],
    ["Nesting in a body", "depth", take("[".repeat(4 * MiB))],
    ["Nesting in a query", "depth", { ...take("{}"), path: `/LimitsService.take?anything${".a".repeat(4000)}=1` }],
    ["Nesting in a form", "depth", take(`anything${".a".repeat(MiB)}=1`, FORM)],
    ["Nesting in metadata", "depth", metadata("[".repeat(4000))],
    ["12 KiB of metadata", "metadataBytes", metadata(`"${"x".repeat(12_288)}"`)],
    ["A stalled body, after the limit", "receiveMs", chunked(take(""), 1, "stalls")],
  ];
  return rows.map(([name, limit, request]) => ({ name, limit, request }));
}

const line = (index: number): string => `{"sku":"SKU-${index}","quantity":2,"added":"2030-01-31T09:00:00Z"}`;
const lines = (items: number): string => `{"lines":[${list(items, line)}]}`;

export const growths: Growth[] = [
  { name: "Order lines", items: 600, request: (items) => take(lines(items)) },
  { name: "Order lines", items: 6000, request: (items) => take(lines(items)) },
  { name: "Record keys", items: 10_000, request: (items) => take(`{"scores":{${list(items, (i) => `"k${i}":1`)}}}`) },
  {
    name: "Objects under 48 unions",
    items: 50_000,
    request: (items) => take(`{"loose":${'{"next":['.repeat(48)}${list(items, () => "{}")}${"]}".repeat(48)}}`),
  },
  {
    name: "Form keys",
    items: 10_000,
    request: (items) =>
      take(
        list(items, (i) => `scores.k${i}=1`, "&"),
        FORM,
      ),
  },
  { name: "Multipart fields", items: 7000, request: (items) => attach(`${part("name=tags").repeat(items)}--B--`) },
];
