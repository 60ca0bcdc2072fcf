import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { benchRoot, lembasCli } from "../workspace.js";
import { output } from "./contenders.js";

const source = join(benchRoot, "protobuf");
const bin = (name: string): string => join(benchRoot, "node_modules/.bin", name);
const run = (command: string, ...args: string[]): Buffer => execFileSync(command, args, { cwd: source });

/** Runs each library's own generator on shop.proto. */
export function generateAll(): void {
  mkdirSync(output, { recursive: true });
  run(process.execPath, lembasCli, "generate", "shop.proto");
  const text = readFileSync(join(source, "gen/shop.gen.types.ts"), "utf8");
  writeFileSync(join(output, "lembas.js"), transformSync(text, { loader: "ts" }).code);
  run(bin("pbjs"), "-t", "static-module", "-w", "esm", "-o", join(output, "protobufjs.js"), "shop.proto");
  writeFileSync(join(output, "pbf.js"), run(bin("pbf"), "shop.proto"));
  run("protoc", `--plugin=${bin("protoc-gen-es")}`, `--es_out=${output}`, "--es_opt=target=js", "shop.proto");
}
