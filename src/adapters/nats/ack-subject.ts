// $JS.ACK.[domain.account.]stream.consumer.attempt.sequence.consumerSequence.time.pending

/** Every delivery needs this, so the subject is not split. A consumer's name ends in a digest, and so occurs once. */
export function attemptOf(subject: string, consumer: string): number {
  const start = subject.lastIndexOf(consumer) + consumer.length + 1;
  return Number(subject.slice(start, subject.indexOf(".", start)));
}

/** Tells a message from every other that the stream has held. */
export function placeOf(subject: string): string {
  const tokens = subject.split(".");
  const [sequence, , time] = tokens.slice(tokens.length === 9 ? 5 : 7);
  return `${sequence}-${time}`;
}
