import { credsAuthenticator } from "@nats-io/transport-node";
import type { Broker } from "../../runtime/events/broker.js";
import { openBroker } from "./broker.js";
import { STREAM_NOT_FOUND } from "./codes.js";
import { absentIf, Link, Refusal } from "./link.js";
import { Names } from "./names.js";
import { type NatsBrokerOptions, readOptions } from "./options.js";

/**
 * A broker for an operator's tool. It rejects if the streams are not there: made with default settings, they would
 * keep those for good. `creds` is the content of a credentials file.
 */
export async function existingBroker(options: NatsBrokerOptions, creds: Uint8Array | undefined): Promise<Broker> {
  const { settings, connection } = readOptions({
    ...options,
    ...(creds && { authenticator: credsAuthenticator(creds) }),
  });
  const { eventStream, deadStream } = new Names(settings.prefix);
  const link = await Link.open(connection);
  try {
    for (const name of [eventStream, deadStream]) {
      const info = await link.persist(`The NATS stream ${name} was not read`, settings.publishTimeoutMs, () =>
        link.manager.streams.info(name).catch((error: unknown) => {
          const off =
            error instanceof Error &&
            error.name === "JetStreamNotEnabled" &&
            link.connection.info?.cluster === undefined;
          if (off) throw new Refusal("JetStream is off for this server or account");
          return absentIf(STREAM_NOT_FOUND)(error);
        }),
      );
      if (info === undefined) {
        throw new Error(`NATS has no stream ${name}, so no service has run here with the prefix ${settings.prefix}.`);
      }
    }
  } finally {
    await link.close();
  }
  return openBroker(connection, settings);
}
