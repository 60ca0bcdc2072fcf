package lembas;

import java.time.Duration;

/** The time that a call has left. */
final class Deadline {
  private static final Duration LONGEST = Duration.ofDays(36_500);

  private final long start = System.nanoTime();
  private final long nanos;

  /** Null is no limit. */
  Deadline(Duration timeout) {
    if (timeout == null || timeout.compareTo(LONGEST) > 0) nanos = Long.MAX_VALUE;
    else nanos = timeout.isNegative() ? 0 : timeout.toNanos();
  }

  boolean isSet() {
    return nanos != Long.MAX_VALUE;
  }

  /** Throws a 504 if there are none. */
  long nanosLeft() {
    long left = nanos - (System.nanoTime() - start);
    if (left <= 0) throw RpcException.timedOut();
    return left;
  }
}
