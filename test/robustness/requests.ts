import { deflateSync, gzipSync } from "node:zlib";
import fc from "fast-check";

const pick = (...items) => fc.constantFrom(...items);
const words = (text) => pick(...text.split(" "));
const joined = (piece, separator, maxLength) => fc.array(piece, { maxLength }).map((list) => list.join(separator));
const mostly = (usual, odd) => fc.oneof({ weight: 7, arbitrary: usual }, odd);
const seldom = (arbitrary) => mostly(fc.constant(undefined), arbitrary);

const field = words(
  "id count flag big when bytes colour email tags numbers chunks pair scores groups byNumber anything things " +
    "expression loose json tree file files content",
);
const name = fc.oneof(
  field,
  words("name child children next left right kind value operand operands ID Tree KIND"),
  words("__proto__ constructor prototype toString toJSON then length hasOwnProperty polluted"),
  pick("0", "1", "999", "-0", "01", "1e999", "4294967295", "", "İ", "\ud800", "a.b"),
);
const text = fc.oneof(
  words('0 -0 1 1.5 1e999 9007199254740993 NaN true null red not all number AAAA AA= a@b.co [ { " [] {} [1] [null]'),
  words("2030-01-31T09:00:00Z 2030-02-30T09:00:00Z 0000-01-01T00:00:00+23:59 9999-12-31T23:59:59-99:99"),
  pick("", " ", "\r\n", "\0", "\ud800", "\ufeff", "9".repeat(1001), "[".repeat(101)),
  fc.string({ unit: "binary", maxLength: 6 }),
);
const object = (key, value) =>
  joined(
    fc.tuple(key, value).map(([k, v]) => `${JSON.stringify(k)}:${v}`),
    ",",
    3,
  ).map((members) => `{${members}}`);

/** As text, which can repeat a key and overflow a number. */
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 4 },
    words("0 -0 1 2.5 1e999 -1e999 1e21 true false null [] {}"),
    text.map((value) => JSON.stringify(value)),
    joined(tie("json"), ",", 3).map((items) => `[${items}]`),
    object(name, tie("json")),
    tie("json").map((inner) => `{"kind":"not","operand":${inner}}`),
    tie("json").map((inner) => `{"next":[${inner}]}`),
  ),
}));

const key = fc
  .tuple(
    mostly(field, name),
    joined(
      fc.oneof(
        name.map((step) => `.${step}`),
        name.map((step) => `[${step}]`),
      ),
      "",
      3,
    ),
  )
  .map((pieces) => pieces.join(""));
const pairs = fc.array(fc.tuple(key, fc.oneof(text, json)), { maxLength: 3 });
const encoded = (value) => encodeURIComponent(value.toWellFormed());
const urlJunk = joined(words("% %0 %ff %00 %2F %2e%2e .. / // ? & = + ; [ ] \\ * a 1 %ED%A0%80"), "", 5);
const query = mostly(
  pairs.map((list) => list.map((pair) => pair.map(encoded).join("=")).join("&")),
  urlJunk,
);
const segment = mostly(text.map(encoded), urlJunk);

const disposition = fc.oneof(
  text.map((value) => `; filename="${encoded(value)}"`),
  text.map((value) => `; filename*=UTF-8''${encoded(value)}`),
  joined(words("; = \" \\ filename filename* name* UTF-8'' %ff %22 é a"), "", 6),
);
const multipart = fc
  .array(
    fc.tuple(
      fc.oneof(words("file files files[] id"), key),
      fc.oneof(fc.constant(""), disposition),
      fc.oneof(text, json),
    ),
    { maxLength: 3 },
  )
  .map((parts) =>
    parts.map(([k, more, value]) => `--B\r\nContent-Disposition: form-data; name="${k}"${more}\r\n\r\n${value}\r\n`),
  )
  .map((parts) => `${parts.join("")}--B--\r\n`);

/** Cuts, overwrites or repeats a stretch of the bytes, now and then. */
export const damage = seldom(fc.tuple(fc.nat(), fc.nat(8), fc.uint8Array({ maxLength: 4 }), fc.boolean())).map(
  (edit) => (bytes) => {
    if (edit === undefined) return bytes;
    const [position, length, insert, cut] = edit;
    const start = position % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, start), insert, bytes.subarray(cut ? bytes.length : start + length)]);
  },
);

const payload = fc.oneof(
  fc.tuple(fc.constant("application/json"), mostly(object(field, json), json)),
  fc.tuple(fc.constant("application/x-www-form-urlencoded"), query),
  fc.tuple(fc.constant("multipart/form-data; boundary=B"), multipart),
);
const compressors = { gzip: gzipSync, deflate: deflateSync };
const headerJunk = joined(words('; , = " \\ - / * 0 99999999999999999999 é \xff bytes gzip boundary a'), "", 5);
const count = words(" 0 1 9 10 11 99999999999999999999999");
const header = (usual) => seldom(fc.oneof(usual, usual, headerJunk));
const latin1 = (value) => Buffer.from(value).toString("latin1").replaceAll("\x7f", "");

const headers = fc.record({
  range: mostly(
    fc.tuple(count, count).map(([start, end]) => `bytes=${start}-${end}`),
    headerJunk,
  ),
  "if-range": header(pick('"a"', 'W/"a"')),
  "content-type": header(pick("text/plain", "multipart/form-data;", "multipart/form-data; boundary=")),
  "content-encoding": seldom(header(words("gzip GZIP identity br"))),
  "content-disposition": header(disposition.map((more) => `attachment${more}`)),
  "content-range": header(fc.tuple(count, count, count).map(([start, end, size]) => `bytes ${start}-${end}/${size}`)),
  "x-rpc-values": header(
    object(
      name,
      json.map((value) => `{"value":${value}}`),
    ).map(latin1),
  ),
  "x-rpc-metadata": seldom(header(object(words("Authorization TraceID Values __proto__"), json).map(latin1))),
  "x-rpc-timeout-ms": seldom(header(words("0 60000 999999999999999 -1 1e3"))),
  "x-request-id": header(fc.string()),
  traceparent: header(fc.constant(`00-${"a".repeat(32)}-${"b".repeat(16)}-01`)),
  authorization: header(fc.string()),
  origin: seldom(header(pick("null", "https://other.example"))),
  accept: header(pick("text/event-stream", "application/vnd.lembas.redirect+json")),
});

const post = (...paths) => fc.tuple(fc.constant("POST"), pick(...paths));
const route = fc.oneof(
  { weight: 4, arbitrary: post("/RichService.echo") },
  { weight: 3, arbitrary: post("/RichService.attach", "/RichService.metadata", "/upload") },
  fc.tuple(words("GET GET HEAD"), words("/digits /digits /events")),
  fc.tuple(
    words("GET GET HEAD"),
    segment.map((id) => `/things/${id}`),
  ),
  fc.tuple(
    fc.constant("PUT"),
    fc.tuple(segment, segment).map((rest) => `/things/1/${rest.join("/")}`),
  ),
  fc.tuple(
    words("GET POST PUT PATCH DELETE OPTIONS"),
    joined(fc.oneof(segment, words("things upload")), "/", 4).map((path) => `/${path}`),
  ),
);

/** Requests for the rich service: valid HTTP, with anything from nearly right to nonsense in it. */
export const request = fc
  .tuple(route, fc.oneof(fc.constant(""), query), headers, payload, seldom(words("gzip deflate")), damage)
  .map(([[method, path], search, given, [type, content], encoding, damaged]) => {
    const bodiless = method === "GET" || method === "HEAD";
    const body = damaged(encoding ? compressors[encoding](content) : Buffer.from(content));
    const all = [["content-type", type], ["content-encoding", encoding], ...Object.entries(given)];
    // A caller that asks for endless events gets them, which is no hang.
    const bound = path === "/events" ? "&count=2" : "";
    return {
      method,
      path: search || bound ? `${path}?${search}${bound}` : path,
      headers: Object.fromEntries(all.filter(([, value]) => value !== undefined)),
      body: bodiless ? undefined : body,
    };
  });
