import type { Outgoing } from "./send.js";

/** A request, and the origin that it goes to. */
export interface Hop {
  readonly origin: string;
  readonly request: Outgoing;
}

/** Gives the request that follows a redirect, or `undefined` if none can. */
export type Follow = (hop: Hop, status: number, location: string) => Hop | undefined;

/**
 * The request that follows a redirect, or `undefined` if none can. Another origin gets no credentials, metadata or
 * other header of ours. A download is fetched with GET, unless the very same path has only moved to another origin.
 */
export function redirected(
  { origin, request }: Hop,
  status: number,
  location: string,
  download = false,
): Hop | undefined {
  let url: URL;
  try {
    url = new URL(location, origin + request.url);
  } catch {
    return undefined;
  }
  const path = url.pathname + url.search;
  const repeats = (status === 307 || status === 308) && (!download || path === request.url);
  if (
    !/^https?:$/.test(url.protocol) ||
    (repeats ? request.body instanceof ReadableStream : !download && request.verb !== "GET")
  ) {
    return undefined;
  }
  const away = url.origin !== origin;
  const kept = Object.entries(request.headers).filter(([name]) =>
    name.startsWith("content-") ? repeats : !away || name === "range" || name === "if-range",
  );
  return {
    origin: url.origin,
    request: {
      verb: repeats ? request.verb : "GET",
      url: path,
      headers: Object.fromEntries(kept),
      body: repeats ? request.body : undefined,
      harmless: away || request.harmless,
    },
  };
}
