import { type CallContext, toCallContext } from "./call-context.js";
import { type CallWatcher, type CallWrapper, wrapperOf } from "./call-wrapper.js";
import type { Context, Route } from "./context.js";
import { deadlinePassed, RpcError } from "./errors.js";
import type { Publisher } from "./events/publish.js";
import { type ErrorListener, publicError } from "./failure.js";
import { chain, type Middleware, type Next } from "./middleware.js";
import { fillRoles } from "./roles.js";
import { argumentsOf, type BoundService, type MethodDescription } from "./service.js";
import { atTime } from "./timer.js";

/** What a gateway does around every call. */
export interface Policy {
  readonly middleware: readonly Middleware[];
  readonly authenticate: ((ctx: Context) => Context | Promise<Context>) | undefined;
  readonly authorize: ((ctx: Context, roles: readonly string[]) => boolean | Promise<boolean>) | undefined;
  readonly onError: ErrorListener;
}

/** One call as its protocol presents it. */
export interface Exchange<Reply> {
  /** Gives the validated request, or a promise of it. It is not asked until the caller is authenticated. */
  decode(): unknown;
  encode(result: unknown, ctx: CallContext): Reply | Promise<Reply>;
  /** Fires the call's signal. */
  abort(reason: RpcError): void;
}

/** One method of a gateway, and the one path that every call to it takes, whatever the protocol. */
export class Endpoint {
  readonly service: string;
  readonly method: MethodDescription;
  readonly #handler: object;
  readonly #policy: Policy;
  readonly #next: Next;
  readonly #wrappers: readonly CallWrapper[];
  /** By the context that the exchange is given, which is how it names the call when a stream fails. */
  readonly #watchers = new WeakMap<Context, readonly CallWatcher[]>();

  constructor(service: BoundService, method: MethodDescription, policy: Policy, publisher?: Publisher) {
    this.service = service.name;
    this.method = method;
    this.#handler = service.handler;
    this.#policy = policy;
    const guarded = method.roles !== undefined && method.roles.length > 0;
    if (guarded && policy.authorize === undefined) {
      throw new TypeError(`${this.name} has ROLES, so createGateway needs an authorize(ctx, roles) function.`);
    }
    const listed = [...policy.middleware, ...service.middleware];
    const middleware = listed.filter((each) => wrapperOf(each) === undefined);
    this.#wrappers = listed.flatMap((each) => wrapperOf(each) ?? []);
    const run = (request: unknown, ctx: CallContext): Promise<unknown> =>
      publisher === undefined ? this.#invoke(request, ctx) : publisher(ctx, () => this.#invoke(request, ctx));
    const last: Next = guarded
      ? async (request, ctx) => run(request, await this.#authorize(request, toCallContext(ctx)))
      : (request, ctx) => run(request, toCallContext(ctx));
    // Middleware is promised a rejection, even from a handler that throws before it returns a promise.
    this.#next = middleware.length > 0 ? chain(middleware, async (request, ctx) => last(request, ctx)) : last;
  }

  get name(): string {
    return `${this.service}.${this.method.name}`;
  }

  route(transport: Route["transport"]): Route {
    const roles = Object.freeze([...(this.method.roles ?? [])]);
    return Object.freeze({ service: this.service, method: this.method.name, roles, transport });
  }

  /** Runs a call. It rejects only with an `RpcError` that the caller may see. */
  call<Reply>(ctx: CallContext, exchange: Exchange<Reply>): Promise<Reply> {
    return this.#wrappers.length === 0 ? this.#timed(ctx, exchange) : this.#wrapped(ctx, exchange, []);
  }

  /** The error that the caller may see for something thrown during a call. `ctx` is the one that `encode` got. */
  failure(thrown: unknown, ctx: Context): RpcError {
    const error = publicError(thrown, ctx, this.#policy.onError);
    for (const watcher of this.#watchers.get(ctx) ?? []) watcher.failed(thrown, error);
    return error;
  }

  /** Each wrapper that has been entered has added one of `watchers`. */
  #wrapped<Reply>(ctx: CallContext, exchange: Exchange<Reply>, watchers: readonly CallWatcher[]): Promise<Reply> {
    const wrapper = this.#wrappers[watchers.length];
    if (wrapper === undefined) return this.#timed(ctx, exchange, watchers);
    return wrapper(ctx, (next, watcher) => this.#wrapped(toCallContext(next), exchange, [...watchers, watcher]));
  }

  #timed<Reply>(ctx: CallContext, exchange: Exchange<Reply>, watchers?: readonly CallWatcher[]): Promise<Reply> {
    const { deadline } = ctx;
    if (deadline === undefined) return this.#run(ctx, exchange, watchers);
    if (deadline <= Date.now()) return Promise.reject(deadlinePassed());
    return new Promise((resolve, reject) => {
      const timer = atTime(deadline, () => {
        const error = deadlinePassed();
        reject(error);
        exchange.abort(error);
      });
      this.#run(ctx, exchange, watchers)
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    });
  }

  async #run<Reply>(first: CallContext, exchange: Exchange<Reply>, watchers?: readonly CallWatcher[]): Promise<Reply> {
    const { authenticate } = this.#policy;
    let ctx = first;
    try {
      if (authenticate !== undefined) ctx = authenticated(await authenticate(ctx), ctx.route);
      const request = await exchange.decode();
      const result = await this.#next(request, ctx);
      const reply = exchange.encode(watchers === undefined ? result : this.#watched(result, ctx, watchers), ctx);
      return reply instanceof Promise ? await reply : reply;
    } catch (thrown) {
      if (watchers !== undefined) this.#watchers.set(ctx, watchers);
      throw this.failure(thrown, ctx);
    }
  }

  #watched(result: unknown, ctx: CallContext, watchers: readonly CallWatcher[]): unknown {
    if (!this.method.streamsOut && !this.method.http.download) return result;
    this.#watchers.set(ctx, watchers);
    return watchers.reduceRight((inner, watcher) => watcher.streaming(inner), result);
  }

  async #authorize(request: unknown, ctx: CallContext): Promise<CallContext> {
    const roles = Object.freeze(fillRoles(this.method.roles ?? [], request));
    const next = ctx.serving({ ...ctx.route, roles });
    if (roles.length > 0 && (await this.#policy.authorize?.(next, roles)) === true) return next;
    throw new RpcError(403, "Permission denied.");
  }

  #invoke(request: unknown, ctx: CallContext): Promise<unknown> {
    if (ctx.deadline !== undefined && ctx.deadline <= Date.now()) throw deadlinePassed();
    const { name, parameters } = this.method;
    // Looked up for each call, so that a spy or a replaced method takes effect.
    const method = Reflect.get(this.#handler, name);
    if (parameters === undefined) return method.call(this.#handler, request, ctx.serving());
    return method.call(this.#handler, ...argumentsOf(request, parameters), ctx.serving());
  }
}

function authenticated(ctx: Context, route: Route): CallContext {
  // Anything else, such as `false` or a forgotten `return`, must not let the call through.
  if (typeof ctx?.with !== "function") throw new TypeError("authenticate must return a context, or throw.");
  return toCallContext(ctx).serving(route);
}
