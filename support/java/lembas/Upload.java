package lembas;

import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;

/**
 * Content on its way out, read on a thread of its own. With the JDK's publisher, a source that stalls keeps the call
 * from timing out.
 */
final class Upload implements Flow.Subscription {
  private static final int CHUNK = 32 * 1024;
  private static final ExecutorService READERS = Executors.newCachedThreadPool(task -> {
    Thread thread = new Thread(task, "lembas-upload");
    thread.setDaemon(true);
    return thread;
  });

  private long demand;
  private boolean cancelled;
  private Future<?> reader;

  private Upload() {}

  static BodyPublisher publisher(String field, Content content) {
    Flow.Publisher<ByteBuffer> chunks = subscriber -> {
      Upload upload = new Upload();
      subscriber.onSubscribe(upload);
      upload.start(() -> upload.send(field, content, subscriber));
    };
    long length = content.length().orElse(0);
    return length > 0 ? BodyPublishers.fromPublisher(chunks, length) : BodyPublishers.fromPublisher(chunks);
  }

  @Override
  public synchronized void request(long count) {
    demand = demand + count < 0 ? Long.MAX_VALUE : demand + count;
    notifyAll();
  }

  @Override
  public synchronized void cancel() {
    cancelled = true;
    if (reader != null) reader.cancel(true);
  }

  private synchronized void start(Runnable task) {
    if (!cancelled) reader = READERS.submit(task);
  }

  private synchronized void awaitDemand() throws InterruptedException {
    while (demand == 0 && !cancelled) wait();
    if (cancelled) throw new InterruptedException();
    demand--;
  }

  private void send(String field, Content content, Flow.Subscriber<? super ByteBuffer> subscriber) {
    long length = content.length().orElse(-1);
    try (InputStream body = content.body()) {
      for (long sent = 0; ; ) {
        byte[] chunk = new byte[CHUNK];
        int count = body.read(chunk);
        sent += Math.max(count, 0);
        // The last bytes are held back if more follow, or the server would see a whole body.
        if (length >= 0 && (sent > length || (count < 0 ? sent < length : sent == length && body.read() >= 0))) {
          throw new IOException("it does not have the " + length + " bytes that its length says");
        }
        if (count < 0) break;
        awaitDemand();
        subscriber.onNext(ByteBuffer.wrap(chunk, 0, count));
      }
    } catch (InterruptedException callEnded) {
      return;
    } catch (IOException | RuntimeException cause) {
      String message = "The content of " + field + " cannot be sent: " + cause.getMessage();
      subscriber.onError(new RpcException(400, message, List.of(), cause));
      return;
    }
    subscriber.onComplete();
  }
}
