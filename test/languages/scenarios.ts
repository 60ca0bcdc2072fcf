import { expect } from "vitest";

const ok = (value: unknown) => ["OK", value];
const failed = (status: number, message: unknown = expect.any(String), details: unknown = expect.any(Array)) => [
  "FAIL",
  { status, message, details },
];
const fileName = 'a "b"\r\n 日本語 100%.txt';

/**
 * What a runner must print for each case: a line for each call, `OK <json>` or `FAIL {status, message, details}`.
 * The calls themselves are in runners/ts/runner.ts, which every other runner follows.
 */
export const scenarios = {
  basics: [ok(7.5), ok("Hello, Ann"), ok("Hi, Ann"), ok(null), ok("found"), ok(null)],
  roundTrip: [ok("same"), ok("same"), ok("same")],
  read: [ok(["-1180591620717411303425", "on-hold", "4242", "tea", "2", "1896080400123", "no note"])],
  build: [
    ok("1180591620717411303424 paid 1111 2xtea,1xjam 1970-01-01T00:00:01.500Z - 1"),
    ok("1 open cash  1970-01-01T00:00:00.000Z ring 0"),
  ],
  query: Array(7).fill(ok("same")),
  paths: [ok("a/b?c#d %2F+é😀"), ok("a/b c/d.txt true"), ok("/a//b false"), ok("7/8 Ann")],
  refusedPaths: [failed(400), failed(400), failed(400), failed(400), failed(400)],
  errors: [
    failed(404, "Nö such thing.", [{ path: "status", message: "was asked for" }]),
    failed(500, "Internal server error.", []),
    failed(400, expect.stringContaining("items[0].sku"), [
      { path: "items[0].sku", message: "must have at least 1 character" },
    ]),
  ],
  otherServers: [
    failed(404, "From Abide."),
    failed(500, "From Oto."),
    failed(502, "From a proxy."),
    failed(502),
    failed(502),
    failed(503),
  ],
  identity: [
    ok("nobody {}"),
    ok("Bearer own {}"),
    ok(`Bearer given ${JSON.stringify({ count: 2, note: 'a "b"\r\n日本語 😀' })}`),
    ["FAIL", expect.not.objectContaining({ message: expect.stringContaining("secret") })],
  ],
  timeouts: [ok(false), ok(true), failed(504), failed(504), ok(true)],
  newerServer: [ok(["refunded", "unknown payment", "0", "1896080400123"]), ok("refunded voucher X")],
  download: [
    ok(["héllo", "text/plain", "6", fileName]),
    ok(32 * 2 ** 20),
    ok(["llo", "3", "5", "6"]),
    failed(404, "No such file."),
    failed(503),
  ],
  redirects: [ok('Bearer own {"tenant":"north"}'), ok("GET /file?signature=a%2Fb leaked:")],
  upload: [ok(`a/b|x,y|${fileName}|text/csv|héllo`), ok(`big||-|application/octet-stream|${8 * 2 ** 20}`)],
  multipart: [ok(`a\nb;${fileName}|image/png|\r\n--;1.txt|text/plain|;2.txt|text/plain|two`), ok("")],
  streams: [
    ok([0, 0]),
    ok([1, 200_000]),
    ok([2, 0]),
    ok("end"),
    ok([0, 0]),
    failed(410, "Expired."),
    ok([0, 0]),
    failed(503),
  ],
  leaveStream: [ok([0, 0]), ok(true), ok([0, 0]), failed(504), ok(true)],
  twoServices: [ok(3), ok(["shelf of tea", "sealed"])],
  names: [ok("same")],
};
