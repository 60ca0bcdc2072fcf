import { makeCall } from "./calls.ts";
import { depotGateway } from "./gateway.ts";

// Made as the module loads, where workerd allows neither timers nor random numbers.
export const gateway = depotGateway({
  async notFound(request) {
    if (new URL(request.url).pathname !== "/make-call") return new Response(null, { status: 404 });
    const { name, target, elsewhere } = await request.json();
    return Response.json(await makeCall(name, target, elsewhere));
  },
});
