import type { Context } from "./context.js";
import { Endpoint, type Policy } from "./endpoint.js";
import { type ErrorListener, logError } from "./failure.js";
import { CORE, type GatewayCore } from "./gateway-core.js";
import { fetchHandler } from "./http/server/fetch-host.js";
import { localSend } from "./http/server/local-host.js";
import { HttpServer } from "./http/server/server.js";
import { type Limits, resolveLimits } from "./limits.js";
import type { Middleware } from "./middleware.js";
import type { BoundService } from "./service.js";

export interface GatewayOptions {
  /** What the generated `bindXService` functions return. */
  services: readonly BoundService[];
  /** Runs for every call, the first one outermost. */
  middleware?: readonly Middleware[] | undefined;
  /** Runs first for every call, before the body is read. It returns the context to go on with, or throws. */
  authenticate?: ((ctx: Context) => Context | Promise<Context>) | undefined;
  /** Says whether the caller has one of `roles`; anything but `true` is a 403. Needed when a method has `ROLES`. */
  authorize?: ((ctx: Context, roles: readonly string[]) => boolean | Promise<boolean>) | undefined;
  /** Answers requests for a path that no route has. Default: a 404 error. */
  notFound?: ((request: Request) => Response | Promise<Response>) | undefined;
  /** Gets each error that the caller is told nothing about. Default: prints it to stderr with the trace id. */
  onError?: ErrorListener | undefined;
  limits?: Partial<Limits> | undefined;
  /** Origins, such as `https://shop.example`, whose pages may post forms to this gateway. */
  trustedOrigins?: readonly string[] | undefined;
}

/** Services, ready to be served by any host or called in this process. */
export interface Gateway {
  /** Answers a web-standard request. It never rejects, and needs no `this`. */
  readonly fetch: (request: Request) => Promise<Response>;
}

/** Throws if two methods claim one route, or a method has `ROLES` and there is no `authorize`. */
export function createGateway(options: GatewayOptions): Gateway {
  const policy: Policy = {
    middleware: options.middleware ?? [],
    authenticate: options.authenticate,
    authorize: options.authorize,
    onError: options.onError ?? logError,
  };
  const endpoints = options.services.flatMap((service) => {
    if (!Array.isArray(service?.methods)) {
      throw new TypeError("Each of services must come from a generated function: bindXService(handler).");
    }
    return service.methods.map((method) => new Endpoint(service, method, policy));
  });
  const limits = resolveLimits(options.limits);
  const http = new HttpServer(endpoints, {
    limits,
    notFound: options.notFound,
    onError: policy.onError,
    trustedOrigins: options.trustedOrigins ?? [],
  });
  const core: GatewayCore = { http, limits, onError: policy.onError, send: localSend(http) };
  return Object.defineProperty({ fetch: fetchHandler(http) }, CORE, { value: core });
}
