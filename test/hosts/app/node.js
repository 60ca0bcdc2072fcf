import { serve } from "lembas/node";
import { gateway } from "./host.ts";

console.log((await serve(gateway, { host: "127.0.0.1", port: 0 })).url);
