package lembas;

import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A reply's body, which arrives as fast as it is read. The JDK's own stream cannot be given a deadline. */
final class ReplyBody extends InputStream implements HttpResponse.BodySubscriber<ReplyBody> {
  /** Some bytes or, with none, the end. */
  private record Arrival(List<ByteBuffer> buffers, Throwable failure) {}

  private final BlockingQueue<Arrival> arrivals = new LinkedBlockingQueue<>();
  private final CompletableFuture<Flow.Subscription> subscription = new CompletableFuture<>();
  private final Deadline deadline;
  private Iterator<ByteBuffer> buffers = Collections.emptyIterator();
  private ByteBuffer current = ByteBuffer.allocate(0);
  private volatile boolean ended;
  private volatile RpcException failure;

  ReplyBody(Deadline deadline) {
    this.deadline = deadline;
  }

  @Override
  public CompletionStage<ReplyBody> getBody() {
    return CompletableFuture.completedFuture(this);
  }

  @Override
  public void onSubscribe(Flow.Subscription given) {
    subscription.complete(given);
    given.request(1);
  }

  @Override
  public void onNext(List<ByteBuffer> item) {
    arrivals.add(new Arrival(item, null));
  }

  @Override
  public void onError(Throwable cause) {
    arrivals.add(new Arrival(null, cause));
  }

  @Override
  public void onComplete() {
    arrivals.add(new Arrival(null, null));
  }

  @Override
  public int read() {
    return fill() ? current.get() & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int offset, int most) {
    Objects.checkFromIndexSize(offset, most, into.length);
    if (most == 0) return 0;
    if (!fill()) return -1;
    int count = Math.min(most, current.remaining());
    current.get(into, offset, count);
    return count;
  }

  /** Reads no more than so many bytes, and closes. */
  byte[] take(int most) {
    try {
      return readNBytes(most);
    } catch (IOException cause) {
      throw RpcException.brokeOff(cause);
    } finally {
      close();
    }
  }

  /** May be called from another thread, and wakes one that is reading. */
  @Override
  public void close() {
    if (!ended) stop(new RpcException(499, "The reply was closed."));
  }

  private void stop(RpcException reason) {
    if (failure != null) return;
    failure = reason;
    subscription.thenAccept(Flow.Subscription::cancel);
    arrivals.add(new Arrival(List.of(), null));
  }

  private boolean fill() {
    while (failure == null && !ended && !current.hasRemaining()) {
      if (buffers.hasNext()) current = buffers.next();
      else await();
    }
    if (failure != null) throw failure;
    return !ended;
  }

  private void await() {
    try {
      Arrival arrival = arrivals.poll(deadline.nanosLeft(), TimeUnit.NANOSECONDS);
      if (arrival == null) throw RpcException.timedOut();
      if (arrival.failure() != null) throw RpcException.brokeOff(arrival.failure());
      if (arrival.buffers() == null) {
        ended = true;
      } else {
        buffers = arrival.buffers().iterator();
        subscription.thenAccept(source -> source.request(1));
      }
    } catch (InterruptedException cause) {
      stop(RpcException.interrupted(cause));
    } catch (RpcException reason) {
      stop(reason);
    }
  }
}
