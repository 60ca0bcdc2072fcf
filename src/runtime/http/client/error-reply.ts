import { type ErrorDetail, RpcError } from "../../errors.js";
import { isObject } from "../../json/objects.js";

const LONGEST_TEXT = 500;

/** Reads a failure as Lembas, Frodo, Abide or Oto write it, or as a proxy's plain text. */
export function errorFromReply(status: number, text: string): RpcError {
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch {
    // Plain text, which is used below.
  }
  const message = isObject(body) ? (body.message ?? body.Message ?? body.error) : body;
  const details = isObject(body) && Array.isArray(body.details) ? body.details.filter(isObject) : [];
  return new RpcError(
    status,
    typeof message === "string" ? message : text.trim().slice(0, LONGEST_TEXT) || `HTTP ${status}`,
    {
      details: details.map(
        (detail): ErrorDetail => ({
          ...detail,
          path: String(detail.path ?? ""),
          message: String(detail.message ?? ""),
        }),
      ),
    },
  );
}
