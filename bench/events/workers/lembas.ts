import { createGateway } from "lembas";
import { natsBroker } from "lembas/nats";
import { OrderServiceClient } from "./gen/api.gen.client.js";
import { bindMailService, bindOrderService, bindStockService } from "./gen/api.gen.gateway.js";
import { CONCURRENCY, work } from "./job.js";

await work({
  async publisher(servers) {
    const broker = await natsBroker({ servers, replicas: servers.length });
    const services = [bindOrderService({ place: async (order) => order })];
    const orders = new OrderServiceClient(createGateway({ services, events: { broker } }));
    return (order) => orders.place(order);
  },
  async subscriber(servers, { mail, stock }) {
    const broker = await natsBroker({ servers, replicas: servers.length });
    const services = [bindMailService({ confirm: mail }), bindStockService({ reserve: stock })];
    await createGateway({ services, events: { broker, concurrency: CONCURRENCY } }).start();
  },
});
