/** Stands for a gateway in this process. No real host has this name. */
export const LOCAL_ORIGIN = "http://gateway.invalid";

/** Throws a TypeError that does not quote `target`, as it may hold a password. */
export function baseUrl(target: string | URL): URL {
  try {
    // A page may name a path on its own origin.
    const url = new URL(
      target,
      typeof target === "string" && target.startsWith("/") ? globalThis.location?.href : undefined,
    );
    if (/^https?:$/.test(url.protocol) && !(url.username || url.password || url.search || url.hash)) return url;
  } catch {
    // Refused below.
  }
  throw new TypeError("A client needs a gateway, or a URL like http://host:9000 with no password or query.");
}
