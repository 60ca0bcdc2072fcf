// Starts workerd, which reports its port as JSON, and prints its URL as the other hosts do.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

const workerd = spawn(process.argv[2], ["serve", "workerd.capnp", "--control-fd=3"], {
  stdio: ["ignore", "inherit", "inherit", "pipe"],
});
for await (const line of createInterface(workerd.stdio[3])) console.log(`http://127.0.0.1:${JSON.parse(line).port}`);
