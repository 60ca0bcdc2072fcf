import {
  type Attributes,
  context,
  type Context as OtelContext,
  type Span,
  SpanStatusCode,
  trace,
} from "@opentelemetry/api";
import type { Context } from "../../runtime/context.js";
import type { Instruments } from "./instruments.js";
import { failure, type Outcome, reasonOf } from "./outcome.js";
import { naming } from "./propagation.js";
import { isDelivery, spanStart } from "./span-start.js";

/** The span and the measured duration of one call. Its first outcome is the one that counts. */
export class TracedCall {
  /** The context to go on with, which names this span. */
  readonly ctx: Context;
  readonly #instruments: Instruments;
  readonly #attributes: Attributes;
  readonly #span: Span;
  readonly #active: OtelContext;
  readonly #delivery: boolean;
  readonly #start = performance.now();
  #signal: AbortSignal | undefined;
  #ended = false;

  constructor(instruments: Instruments, ctx: Context) {
    const { service, method, transport } = ctx.route;
    const call = `${service}/${method}`;
    const { name, parent, ...options } = spanStart(ctx, instruments.side, call);
    this.#delivery = isDelivery(ctx, instruments.side);
    this.#instruments = instruments;
    this.#attributes = { "rpc.system.name": "lembas", "rpc.method": call, "lembas.transport": transport };
    const attributes = { ...this.#attributes, ...options.attributes, "lembas.request_id": ctx.traceId };
    this.#span = instruments.tracer.startSpan(name, { ...options, attributes }, parent);
    this.#active = trace.setSpan(parent, this.#span);
    this.ctx = naming(ctx, this.#span);
  }

  /** Runs `work` with this span as the active one. */
  within<T>(work: () => T): T {
    return context.with(this.#active, work);
  }

  /** `error` is what the caller gets for `thrown`, if that differs. */
  fail(thrown: unknown, error?: unknown): void {
    if (this.#ended) return;
    const outcome = failure(this.#instruments.side, thrown, error);
    // A delivery has no caller whose span would show a refusal.
    this.end(this.#delivery && outcome.code !== "CANCELLED" ? { ...outcome, fault: true } : outcome);
  }

  /** Has the call end when it is cancelled or its deadline passes, even if nobody is reading its stream. */
  endWithSignal(): void {
    if (this.#ended) return;
    // A signal of its own, since many calls may share one and Node warns of a leak at its eleventh listener.
    this.#signal = AbortSignal.any([this.ctx.signal]);
    if (this.#signal.aborted) this.handleEvent();
    else this.#signal.addEventListener("abort", this);
  }

  ignoreSignal(): void {
    this.#signal?.removeEventListener("abort", this);
  }

  handleEvent(): void {
    this.fail(reasonOf(this.ctx.signal));
  }

  end({ code, fault, exception }: Outcome): void {
    if (this.#ended) return;
    this.#ended = true;
    this.ignoreSignal();
    const result: Attributes = fault ? { "rpc.status_code": code, "error.type": code } : { "rpc.status_code": code };
    this.#span.setAttributes(result);
    if (exception !== undefined) this.#span.recordException(exception);
    if (fault) this.#span.setStatus({ code: SpanStatusCode.ERROR, ...(exception && { message: exception.message }) });
    const seconds = (performance.now() - this.#start) / 1000;
    this.#instruments.duration.record(seconds, { ...this.#attributes, ...result }, this.#active);
    this.#span.end();
  }
}
