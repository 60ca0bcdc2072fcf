type Close = (options?: { timeoutMs: number }) => Promise<void>;

const SIGNALS = ["SIGTERM", "SIGINT"] as const;
/** npm and the like pass on a Ctrl-C that the process has also had from the terminal. */
const ECHO_MS = 1000;

const servers = new Set<Close>();
let firstSignalAt: number | undefined;

/** Has a signal close this server with the others that asked, then end the process. Returns the way to undo that. */
export function closeOnSignals(close: Close): () => void {
  if (servers.size === 0) for (const signal of SIGNALS) process.on(signal, onSignal);
  servers.add(close);
  return () => {
    servers.delete(close);
    if (servers.size === 0) for (const signal of SIGNALS) process.off(signal, onSignal);
  };
}

function onSignal(): void {
  if (firstSignalAt === undefined) {
    firstSignalAt = performance.now();
    void Promise.allSettled([...servers].map((close) => close())).then(() => process.exit());
  } else if (performance.now() - firstSignalAt > ECHO_MS) {
    for (const close of servers) void close({ timeoutMs: 0 });
  }
}
