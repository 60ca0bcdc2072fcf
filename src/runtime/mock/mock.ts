import { toCallContext } from "../call-context.js";
import type { CallOptions } from "../client/options.js";
import { RpcError } from "../errors.js";
import { argumentsOf } from "../service.js";
import { type CallRecord, Recorder } from "./call-record.js";

/** All that a generated mock does: it records each call, then hands it to the behaviour that it was given. */
export class Mock {
  readonly #service: string;
  readonly #behaviours: object;
  readonly #methods = new Map<string, { recorder: Recorder<unknown>; parameters: readonly string[] | undefined }>();

  constructor(service: string, behaviours: object) {
    this.#service = service;
    this.#behaviours = behaviours;
  }

  /** Declares a method. `parameters` is absent when the request itself is the one argument. */
  record<Request>(name: string, parameters?: readonly string[]): CallRecord<Request> {
    const recorder = new Recorder<Request>();
    this.#methods.set(name, { recorder, parameters });
    return recorder;
  }

  /** The generated class has given the behaviour the type that makes this a `Result`. */
  call<Result>(name: string, request: unknown, options: CallOptions | undefined): Promise<Result>;
  async call(name: string, request: unknown, options: CallOptions | undefined): Promise<unknown> {
    return this.#run(name, request, options);
  }

  /** As with a client, a failure shows when the stream is read. */
  stream<Item>(name: string, request: unknown, options: CallOptions | undefined): AsyncIterable<Item>;
  stream(name: string, request: unknown, options: CallOptions | undefined): unknown {
    try {
      return this.#run(name, request, options);
    } catch (error) {
      return { [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(error) }) };
    }
  }

  #run(name: string, request: unknown, options: CallOptions | undefined): unknown {
    const method = this.#methods.get(name);
    const ctx = toCallContext(options);
    method?.recorder.add(request, ctx);
    const behaviour: unknown = Reflect.get(this.#behaviours, name);
    if (typeof behaviour !== "function" || behaviour === Reflect.get(Object.prototype, name)) {
      const fix = `new Mock${this.#service}({ ${name}: … })`;
      throw new RpcError(
        501,
        `${this.#service}.${name} was called, but its mock has no behaviour for it. Give it one: ${fix}.`,
      );
    }
    return behaviour.call(this.#behaviours, ...argumentsOf(request, method?.parameters), ctx);
  }
}
