import { isRpcError, RpcError, type RpcErrorOptions } from "./errors.js";

type Make = (message?: string, options?: RpcErrorOptions) => RpcError;
type Test = (error: unknown) => boolean;

function maker(status: number, fallback: string): Make {
  return (message = fallback, options) => new RpcError(status, message, options);
}

function tester(status: number): Test {
  return (error) => statusOf(error) === status;
}

/** The status of the outermost `RpcError` in the chain of causes. */
function statusOf(error: unknown): number | undefined {
  const seen = new Set<unknown>();
  for (let link = error; typeof link === "object" && link !== null && !seen.has(link); ) {
    if (isRpcError(link)) return link.status;
    seen.add(link);
    link = "cause" in link ? link.cause : undefined;
  }
  return undefined;
}

/**
 * Makes and recognises errors by their meaning: `throw fail.notFound("no user 7")`, `fail.isNotFound(error)`.
 * The tests look through `cause` for the outermost `RpcError`.
 */
export const fail = {
  /** 400 */
  badRequest: maker(400, "Bad request."),
  isBadRequest: tester(400),
  /** 401 */
  badCredentials: maker(401, "Bad credentials."),
  isBadCredentials: tester(401),
  /** 402 */
  paymentRequired: maker(402, "Payment required."),
  isPaymentRequired: tester(402),
  /** 403 */
  permissionDenied: maker(403, "Permission denied."),
  isPermissionDenied: tester(403),
  /** 404 */
  notFound: maker(404, "Not found."),
  isNotFound: tester(404),
  /** 405 */
  methodNotAllowed: maker(405, "Method not allowed."),
  isMethodNotAllowed: tester(405),
  /** 408 */
  timeout: maker(408, "Timeout."),
  isTimeout: tester(408),
  /** 409 */
  alreadyExists: maker(409, "Already exists."),
  isAlreadyExists: tester(409),
  /** 410 */
  gone: maker(410, "Gone."),
  isGone: tester(410),
  /** 413 */
  tooLarge: maker(413, "Too large."),
  isTooLarge: tester(413),
  /** 415 */
  unsupportedFormat: maker(415, "Unsupported format."),
  isUnsupportedFormat: tester(415),
  /** 429 */
  throttled: maker(429, "Throttled."),
  isThrottled: tester(429),
  /** 500 */
  unexpected: maker(500, "Unexpected error."),
  isUnexpected: tester(500),
  /** 501 */
  notImplemented: maker(501, "Not implemented."),
  isNotImplemented: tester(501),
  /** 502 */
  badGateway: maker(502, "Bad gateway."),
  isBadGateway: tester(502),
  /** 503 */
  unavailable: maker(503, "Unavailable."),
  isUnavailable: tester(503),
  /** 504 */
  deadlineExceeded: maker(504, "Deadline exceeded."),
  isDeadlineExceeded: tester(504),
} as const;
