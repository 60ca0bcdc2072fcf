import { once } from "node:events";
import { type AddressInfo, isIP, type Server } from "node:net";
import { inspect } from "node:util";

/** Throws for what Node would misread: it takes a missing port for any, and an empty host for every interface. */
export function checkAddress(port: number, host: string | undefined): void {
  if (!Number.isInteger(port) || port < 0 || port > 65535) {
    throw new TypeError(`port must be a whole number from 0 to 65535, but is ${inspect(port)}.`);
  }
  if (host !== undefined && (typeof host !== "string" || !(isIP(host) || /^[\w.-]+$/.test(host)))) {
    throw new TypeError(
      `host must be a name or an IP address, with no scheme, port or brackets, but is ${inspect(host)}.`,
    );
  }
}

/** Starts listening. A failure says what to do about it, and keeps Node's `code`. */
export async function listen(server: Server, port: number, host: string | undefined): Promise<AddressInfo> {
  try {
    await once(server.listen({ port, host }), "listening");
  } catch (cause) {
    const code = cause instanceof Error && "code" in cause ? cause.code : undefined;
    const place = host === undefined ? `port ${port}` : `port ${port} of ${host}`;
    throw Object.assign(new Error(`Cannot listen on ${place}: ${reason(code) ?? cause}`, { cause }), { code });
  }
  // Running out of file descriptors fails one accept, and must not end the process.
  server.on("error", (error) => console.error("lembas: a connection could not be accepted:", error));
  const address = server.address();
  if (address === null || typeof address === "string") throw new Error("The server has no TCP address.");
  return address;
}

function reason(code: unknown): string | undefined {
  switch (code) {
    case "EADDRINUSE":
      return "it is in use. Stop the program that has it, or choose another port.";
    case "EACCES":
    case "EPERM":
      return "this process has no permission to. Ports below 1024 usually need privileges; choose a higher one.";
    case "EADDRNOTAVAIL":
    case "EAFNOSUPPORT":
      return "this machine has no such address. Leave host out to listen on every interface.";
    case "ENOTFOUND":
    case "EAI_AGAIN":
      return "the host name could not be resolved. Leave host out to listen on every interface.";
    default:
      return undefined;
  }
}

/** A URL to connect to, which the address of every interface is not. */
export function urlOf(scheme: "http" | "https", host: string | undefined, { address, port }: AddressInfo): string {
  let name = host ?? "localhost";
  if (host !== undefined && address === "0.0.0.0") name = "127.0.0.1";
  if (address === "::") name = "localhost";
  return `${scheme}://${name.includes(":") ? `[${name}]` : name}:${port}`;
}
