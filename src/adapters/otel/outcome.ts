import type { Exception } from "@opentelemetry/api";
import { cancelled, deadlinePassed, isOpaque, isRpcError, type RpcError } from "../../runtime/errors.js";
import type { Side } from "./instruments.js";

/** By gRPC code. They name the outcome on every transport, so that one query serves for all. */
const CODE_NAMES = [
  "OK",
  "CANCELLED",
  "UNKNOWN",
  "INVALID_ARGUMENT",
  "DEADLINE_EXCEEDED",
  "NOT_FOUND",
  "ALREADY_EXISTS",
  "PERMISSION_DENIED",
  "RESOURCE_EXHAUSTED",
  "FAILED_PRECONDITION",
  "ABORTED",
  "OUT_OF_RANGE",
  "UNIMPLEMENTED",
  "INTERNAL",
  "UNAVAILABLE",
  "DATA_LOSS",
  "UNAUTHENTICATED",
];
const MAX_CAUSES = 5;

/** How a call ended. */
export interface Outcome {
  readonly code: string;
  /** It counts as an error of this side. */
  readonly fault: boolean;
  readonly exception?: (Exception & { message: string }) | undefined;
}

export const SUCCESS: Outcome = { code: "OK", fault: false };

/**
 * `error` is what the caller gets for `thrown`. The text of a refusal or of another server's error may quote the
 * request, so only a fault that arose on this side has an exception.
 */
export function failure(side: Side, thrown: unknown, error: unknown = thrown): Outcome {
  if (!isRpcError(error)) return { code: "INTERNAL", fault: true, exception: exceptionOf(thrown) };
  const code = (error.code !== 0 && CODE_NAMES[error.code]) || "UNKNOWN";
  const fault = side === "server" ? error.status >= 500 : error.status !== 499;
  const recorded = error.status >= 500 && (side === "server" || isOpaque(error));
  return { code, fault, exception: recorded ? exceptionOf(thrown) : undefined };
}

/** The error that a call ends with when `signal` has fired. */
export function reasonOf({ reason }: AbortSignal): RpcError {
  if (isRpcError(reason)) return reason;
  return reason instanceof Error && reason.name === "TimeoutError" ? deadlinePassed() : cancelled();
}

/** A copy, since the SDK would take an error's `code` for its type, and would leave out its causes. */
function exceptionOf(thrown: unknown): Outcome["exception"] {
  if (!(thrown instanceof Error)) {
    return { name: typeof thrown, message: typeof thrown === "string" ? thrown : "What was thrown is not an Error." };
  }
  const stacks: string[] = [];
  for (let link: unknown = thrown; link instanceof Error && stacks.length <= MAX_CAUSES; link = link.cause) {
    stacks.push(link.stack ?? `${link.name}: ${link.message}`);
  }
  return { name: thrown.name, message: thrown.message, stack: stacks.join("\nCaused by: ") };
}
