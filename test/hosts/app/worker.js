import { gateway } from "./host.ts";

export default { fetch: gateway.fetch };
