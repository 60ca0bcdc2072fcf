import type { StreamedContent } from "../../content.js";
import { RpcError } from "../../errors.js";
import type { Limits } from "../../limits.js";
import { receivedContent } from "../content-headers.js";
import type { HttpRequest } from "../message.js";
import { inTime } from "./body.js";

/** The request's body as content, read only as fast as the handler takes it. */
export function readUpload(request: HttpRequest, limits: Limits): StreamedContent {
  // An upload has no size limit, so nothing would bound what it inflates to.
  if (!/^(?:identity)?$/i.test(request.header("content-encoding") ?? "")) {
    throw new RpcError(415, "An upload cannot have a Content-Encoding.");
  }
  return receivedContent((name) => request.header(name), inTime(request.chunks(), limits, "upload"));
}

/** Whether the request has a body, or at least says of what type an empty one is. */
export function hasUpload(request: HttpRequest): boolean {
  const length = request.header("content-length") ?? "0";
  return (
    length !== "0" || request.header("transfer-encoding") !== undefined || request.header("content-type") !== undefined
  );
}
