import { type Content, redirectOf } from "../../content.js";
import { RpcError } from "../../errors.js";
import { prepareContent, REDIRECT_TYPE } from "../content-headers.js";
import { percentEncoded } from "../disposition.js";
import type { HttpReply, HttpRequest } from "../message.js";
import { chunksOf } from "../streams.js";
import { requestedRange } from "./range.js";
import { errorReply } from "./reply.js";
import { ResultStream, replyBody } from "./result-stream.js";
import type { RequestScope } from "./scope.js";

/** Sends content as the raw body, or the part of it that was asked for, or the redirect that it stands for. */
export async function downloadReply(
  content: Content,
  success: number,
  scope: RequestScope,
  report: (thrown: unknown) => RpcError,
): Promise<HttpReply> {
  const target = redirectOf(content);
  if (target !== undefined) return redirectReply(target.url, target.permanent, scope.request);
  let { body, headers } = prepareContent(content);
  if ((body instanceof Uint8Array || body instanceof Blob) && content.range === undefined && success === 200) {
    const size = Number(headers["content-length"]);
    const range = requestedRange(scope.request, size, scope.responseHeaders);
    if (range === "unsatisfiable") return unsatisfiable(size);
    headers["accept-ranges"] = "bytes";
    if (range !== undefined) {
      body = body instanceof Blob ? body.slice(range.start, range.end + 1) : body.subarray(range.start, range.end + 1);
      headers["content-length"] = String(range.end - range.start + 1);
      headers["content-range"] = `bytes ${range.start}-${range.end}/${size}`;
    }
  }
  // A browser must not guess that an upload is a page; and a script of another origin sees only the headers named.
  headers["x-content-type-options"] = "nosniff";
  if (scope.request.header("origin"))
    headers["access-control-expose-headers"] = "Content-Disposition, Content-Range, Content-Encoding";

  const stream = new ResultStream(chunksOf(body), scope, report);
  // A source that cannot even start, such as a missing file, still gets an error status this way.
  let first: IteratorResult<Uint8Array> | undefined = await stream.next();
  const next = async (): Promise<Uint8Array | undefined> => {
    const chunk = first ?? (await stream.next());
    first = undefined;
    return chunk.done ? undefined : chunk.value;
  };
  return {
    status: headers["content-range"] ? 206 : success,
    headers: Object.entries(headers).flat(),
    body: replyBody(next, () => stream.stop()),
  };
}

function unsatisfiable(size: number): HttpReply {
  const reply = errorReply(new RpcError(416, `The range lies outside the content, which has ${size} bytes.`));
  reply.headers.push("Content-Range", `bytes */${size}`);
  return reply;
}

function redirectReply(url: string, permanent: boolean, request: HttpRequest): HttpReply {
  const location = percentEncoded(url, /[^!-~]/gu);
  if (request.header("accept")?.includes(REDIRECT_TYPE)) {
    return {
      status: 200,
      headers: ["Content-Type", REDIRECT_TYPE, "Cache-Control", "no-store"],
      body: JSON.stringify({ location }),
    };
  }
  return { status: permanent ? 308 : 307, headers: ["Location", location, "Vary", "Accept"], body: "" };
}
