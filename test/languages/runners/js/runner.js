/** @import { Order, StreamedContent, Tick } from "./gen/js/lab.gen.client.js" */
import { LabServiceClient, RpcError } from "./gen/js/lab.gen.client.js";
import { NamesServiceClient } from "./gen/js/names.gen.client.js";
import { StockServiceClient } from "./gen/js/stock.gen.client.js";

// A page has its arguments in its query.
const [name = "", url = "", deadUrl = ""] =
  "process" in globalThis ? process.argv.slice(2) : new URLSearchParams(location.search).getAll("arg");
const lab = new LabServiceClient(url);
const under = (/** @type {string} */ base) => new LabServiceClient(`${url}/${base}/`);
const fileName = 'a "b"\r\n 日本語 100%.txt';
/** @type {Order} */
const plainOrder = {
  id: 1n,
  state: "open",
  payment: { kind: "cash" },
  items: [],
  placedAt: new Date(0),
  note: "ring",
  priority: 0,
};

/**
 * Prints the outcome of one call. Anything but the client's own kind of error ends the run.
 * @param {() => Promise<unknown>} call
 */
async function report(call) {
  try {
    console.log("OK", JSON.stringify((await call()) ?? null));
  } catch (error) {
    if (!(error instanceof RpcError)) throw error;
    console.log("FAIL", JSON.stringify({ status: error.status, message: error.message, details: error.details }));
  }
}

/**
 * Prints each item as it comes, then how the stream ended.
 * @param {AsyncIterable<Tick>} ticks
 */
function reportStream(ticks) {
  return report(async () => {
    for await (const tick of ticks) await report(async () => [tick.n, tick.text.length]);
    return "end";
  });
}

/** @param {StreamedContent} content */
const text = (content) => new Response(content.body).text();

/** @param {StreamedContent} content */
async function size(content) {
  let total = 0;
  for await (const chunk of content.body) total += chunk.length;
  return total;
}

/** @type {Record<string, () => Promise<void>>} */
const cases = {
  async basics() {
    await report(() => lab.add(5, 2.5));
    await report(() => lab.greet("Ann"));
    await report(() => lab.greet("Ann", "Hi"));
    await report(() => lab.ping());
    await report(() => lab.maybe(true));
    await report(() => lab.maybe(false));
  },
  async roundTrip() {
    for (const index of [0, 1, 2]) await report(async () => lab.check(index, await lab.sample(index)));
  },
  async read() {
    await report(async () => {
      const { id, state, payment, items, placedAt, note } = await lab.lastOrder();
      const last4 = payment.kind === "card" ? payment.last4 : "cash";
      return [id, state, last4, items[0]?.sku, items[0]?.quantity, placedAt.getTime(), note ?? "no note"].map(String);
    });
  },
  async build() {
    const items = [
      { sku: "tea", quantity: 2 },
      { sku: "jam", quantity: 1 },
    ];
    await report(() =>
      lab.place({
        id: 2n ** 70n,
        state: "paid",
        payment: { kind: "card", last4: "1111" },
        items,
        placedAt: new Date(1500),
      }),
    );
    await report(() => lab.place(plainOrder));
  },
  async query() {
    for (const search of await lab.searchSamples()) await report(() => lab.search(search));
  },
  async paths() {
    await report(() => lab.key("a/b?c#d %2F+é😀"));
    await report(() => lab.remove("a/b c/d.txt", true));
    await report(() => lab.remove("/a//b", false));
    await report(() => lab.rename({ user: { id: "7/8", name: "Ann" } }));
  },
  async refusedPaths() {
    for (const key of ["", ".", "..", "all"]) await report(() => lab.key(key));
    await report(() => lab.remove("a/../b", true));
  },
  async errors() {
    await report(() => lab.fail(404));
    await report(() => lab.fail(500));
    await report(() => lab.place({ ...plainOrder, items: [{ sku: "", quantity: 1 }] }));
  },
  async otherServers() {
    for (const base of ["abide", "oto", "proxy", "html", "misfit"]) await report(() => under(base).lastOrder());
    await report(() => new LabServiceClient(deadUrl).ping());
  },
  async identity() {
    const own = new LabServiceClient(url, { authorization: "Bearer own" });
    await report(() => lab.whoami());
    await report(() => own.whoami());
    await report(() =>
      own.whoami({ authorization: "Bearer given", metadata: { note: 'a "b"\r\n日本語 😀', count: 2 } }),
    );
    await report(() => lab.whoami({ authorization: "secret\r\nX-Evil: 1" }));
  },
  async timeouts() {
    const hasty = new LabServiceClient(url, { timeoutMs: 200 });
    await report(() => lab.sleep(0));
    await report(() => lab.sleep(0, { timeoutMs: 20_000 }));
    await report(() => lab.sleep(20_000, { timeoutMs: 200 }));
    await report(() => hasty.sleep(20_000));
    await report(() => hasty.sleep(400, { timeoutMs: 20_000 }));
  },
  async newerServer() {
    const order = await under("newer").lastOrder();
    const payment = ["card", "cash"].includes(order.payment.kind) ? "known payment" : "unknown payment";
    await report(async () => [order.state, payment, order.items.length, order.placedAt.getTime()].map(String));
    await report(() => under("newer").place(order));
  },
  async download() {
    await report(async () => {
      const note = await lab.download("note");
      return [await text(note), note.type, note.length, note.fileName].map(String);
    });
    await report(async () => size(await lab.download("big")));
    await report(async () => {
      const part = await lab.download("note", { headers: { Range: "bytes=3-" } });
      return [await text(part), part.range?.start, part.range?.end, part.range?.size].map(String);
    });
    await report(() => lab.download("missing"));
    await report(async () => size(await lab.download("cut")));
  },
  async redirects() {
    const own = new LabServiceClient(url, { authorization: "Bearer own", headers: { "X-Api-Key": "key" } });
    for (const where of ["home", "away"])
      await report(async () => text(await own.moved(where, { metadata: { tenant: "north" } })));
  },
  async upload() {
    await report(() =>
      lab.upload({ folder: "a/b", tags: ["x", "y"], file: { body: "héllo", type: "text/csv", fileName } }),
    );
    // A stream whose length is not known.
    await report(() =>
      lab.upload({ folder: "big", tags: [], file: { body: new Blob([new Uint8Array(8 * 2 ** 20)]).stream() } }),
    );
  },
  async multipart() {
    const pages = [new File([], "1.txt", { type: "text/plain" }), new File(["two"], "2.txt", { type: "text/plain" })];
    await report(() =>
      lab.submit({ title: "a\nb", cover: new File(["\r\n--"], fileName, { type: "image/png" }), pages }),
    );
    await report(() => lab.submit({ title: "", pages: [] }));
  },
  async streams() {
    await reportStream(lab.ticks(3, "end"));
    await reportStream(lab.ticks(1, "error"));
    await reportStream(under("cut").ticks(1, "end"));
  },
  async leaveStream() {
    for await (const tick of lab.ticks(1, "never")) {
      await report(async () => [tick.n, tick.text.length]);
      break;
    }
    await report(() => lab.ticksClosed());
    await reportStream(lab.ticks(1, "never", { timeoutMs: 1500 }));
    await report(() => lab.ticksClosed());
  },
  async twoServices() {
    await report(() => lab.add(1, 2));
    await report(async () => {
      const item = await new StockServiceClient(url).find("tea");
      return [item.shelf, item.state];
    });
  },
  async names() {
    const names = new NamesServiceClient(url);
    await report(async () => names.check(await names.sample()));
  },
};

await cases[name]?.();
