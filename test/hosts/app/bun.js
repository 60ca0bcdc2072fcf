import { gateway } from "./host.ts";

console.log(Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: gateway.fetch }).url.origin);
