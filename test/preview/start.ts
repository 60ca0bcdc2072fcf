import { request } from "node:http";
import { text } from "node:stream/consumers";
import { cliPath } from "../support/run.js";
import { startServer } from "../support/server-process.js";

/** Runs `lembas <command> api.ts --serve` on a free port. */
export function startPreview(project, command: "mock" | "docs", ...flags: string[]) {
  const args = [cliPath, command, "api.ts", "--serve", "--port", "0", ...flags];
  return startServer(process.execPath, args, { cwd: project.root });
}

/** A request whose path and headers go out as they are written, which `fetch` does not allow. */
export function rawCall(url: string, options) {
  return new Promise((resolve, reject) => {
    request(url, options, async (reply) => {
      resolve({ status: reply.statusCode, headers: reply.headers, body: await text(reply) });
    })
      .on("error", reject)
      .end();
  });
}
