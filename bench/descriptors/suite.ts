import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BUF_BUILD, descriptorDifferences } from "../../test/support/descriptor-sets.js";
import { copyGoogleProtos } from "../../test/support/google-protos.js";
import { bufPath, requireProtobufTools } from "../../test/support/protobuf-tools.js";
import { interleave } from "../measure/rounds.js";
import type { Suite } from "../measure/suite.js";
import { printComparison } from "../measure/table.js";
import { lembasCli } from "../workspace.js";

const SHOWN_DIFFERENCES = 20;

const compilers = [
  {
    name: "lembas describe",
    command: [process.execPath, lembasCli, "describe", ".", "-I", ".", "--descriptor-set", "ours.binpb"],
  },
  { name: "buf build", command: [bufPath, ...BUF_BUILD, "buf.binpb"] },
];

interface Times {
  wall: number;
  cpu: number;
}

export const descriptorsSuite: Suite = {
  name: "descriptors",
  description: "compiling all of Google's API definitions, beside buf; fails if a descriptor differs",
  async run({ quick }) {
    if (!requireProtobufTools()) throw new Error("The descriptors suite needs buf and google-proto-files.");
    const rounds = quick ? 1 : 3;
    const folder = mkdtempSync(join(tmpdir(), "lembas-descriptors-"));
    try {
      const count = copyGoogleProtos(folder, 1).length.toLocaleString("en-US");
      const version = execFileSync(bufPath, ["--version"], { encoding: "utf8" }).trim();
      console.log(`\nDescriptors: buf ${version}; from process start to exit; ${rounds} x 1 run`);
      printComparison({
        title: `${count} files`,
        results: await interleave(compilers, rounds, async ({ command }) => timeRun(command, folder)),
        baseline: "buf build",
        metrics: [
          { title: "ms", of: ({ wall }: Times) => wall },
          { title: "CPU ms", of: ({ cpu }: Times) => cpu },
        ],
      });
      const differences = descriptorDifferences(
        readFileSync(join(folder, "ours.binpb")),
        readFileSync(join(folder, "buf.binpb")),
      );
      if (differences.length > 0) {
        throw new Error(`${differences.length} files differ:\n${differences.slice(0, SHOWN_DIFFERENCES).join("\n")}`);
      }
      console.log(`\nThe descriptors of all ${count} files equal buf's.`);
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
};

/** In milliseconds. Node cannot ask for a child's CPU time, so the shell's `times` tells it, on its last line. */
function timeRun(command: string[], cwd: string): Times {
  const start = performance.now();
  const output = execFileSync("sh", ["-c", '"$@" && times', "sh", ...command], { cwd, encoding: "utf8" });
  const wall = performance.now() - start;
  const spans = [...output.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  return {
    wall,
    cpu: spans.reduce((sum, [, minutes, seconds]) => sum + Number(minutes) * 60_000 + Number(seconds) * 1000, 0),
  };
}
