import { readFileSync } from "node:fs";
import { PROXY_HEADER, PROXY_PATH } from "./proxy.js";

export const PAGE_PATH = "/_lembas/";

/** The page loads and calls its own origin alone, whatever a description links to. The viewer needs inline styles. */
export const PAGE_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

/** Where "Try it out" sends calls: to the page's own server, through it to a gateway, or nowhere. */
export type Calls = "here" | URL | "none";

const HTML = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>API explorer</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="swagger-ui.css">
<div id="explorer"></div>
<script src="swagger-ui-bundle.js"></script>
<script src="start.js"></script>
</html>
`;

/** The explorer's files by path. The user's text is in the JSON document alone. */
export function pageFiles(document: object, calls: Calls): Map<string, { type: string; body: string | Buffer }> {
  const viewer = (name: string): Buffer => readFileSync(new URL(`./viewer/${name}`, import.meta.url));
  const servers =
    calls === "none" ? {} : { servers: [{ url: calls === "here" ? "/" : calls.href.replace(/\/$/, "") }] };
  const shown = JSON.stringify(withoutMarkup({ ...document, ...servers }));
  return new Map([
    [PAGE_PATH, { type: "text/html", body: HTML }],
    [`${PAGE_PATH}openapi.json`, { type: "application/json", body: shown }],
    [`${PAGE_PATH}start.js`, { type: "text/javascript", body: startScript(calls) }],
    [`${PAGE_PATH}swagger-ui-bundle.js`, { type: "text/javascript", body: viewer("swagger-ui-bundle.js") }],
    [`${PAGE_PATH}swagger-ui.css`, { type: "text/css", body: viewer("swagger-ui.css") }],
  ]);
}

function startScript(calls: Calls): string {
  return `const target = ${JSON.stringify(calls instanceof URL ? calls.origin : null)};
SwaggerUIBundle({
  dom_id: "#explorer",
  url: "openapi.json",
  validatorUrl: null,
  showMutatedRequest: false,
  ${calls === "none" ? "supportedSubmitMethods: []" : "tryItOutEnabled: true"},
  requestInterceptor(request) {
    if (target !== null && request.url.startsWith(target + "/")) {
      request.url = ${JSON.stringify(PROXY_PATH)} + request.url.slice(target.length);
      request.headers[${JSON.stringify(PROXY_HEADER)}] = "1";
    }
    return request;
  },
});
`;
}

/** The viewer reads descriptions as Markdown with HTML, which would swallow `List<User>`. Code keeps its brackets. */
function withoutMarkup(node: unknown, names = false): unknown {
  if (Array.isArray(node)) return node.map((item) => withoutMarkup(item));
  if (typeof node !== "object" || node === null) return node;
  const entries = Object.entries(node).map(([key, value]: [string, unknown]) => {
    if (names) return [key, withoutMarkup(value)];
    if (/^(examples?|default|const|enum)$/.test(key)) return [key, value];
    if (key !== "description" || typeof value !== "string")
      return [key, withoutMarkup(value, /^(properties|responses|schemas)$/.test(key))];
    return [key, value.replace(/```[^`]*```|`[^`\n]*`|</g, (text) => (text === "<" ? "&lt;" : text))];
  });
  return Object.fromEntries(entries);
}
