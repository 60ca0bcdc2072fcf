#!/usr/bin/env node
import { buffer } from "node:stream/consumers";
import { runPlugin } from "../compiler/plugin/run.js";

const USAGE = `protoc-gen-lembas is a plugin, which protoc or buf runs with a request on its standard input:

  protoc --plugin=node_modules/.bin/protoc-gen-lembas --lembas_out=gen shop.proto

Without either, use: lembas generate shop.proto
`;

try {
  const request = process.argv.length > 2 || process.stdin.isTTY ? undefined : await buffer(process.stdin);
  if (!request?.length) throw new SyntaxError("There is no request.");
  const { response, warnings } = await runPlugin(request, process.cwd());
  process.stderr.write(warnings);
  process.stdout.write(response);
} catch (error) {
  if (!(error instanceof SyntaxError)) throw error;
  process.stderr.write(USAGE);
  process.exitCode = 2;
}
