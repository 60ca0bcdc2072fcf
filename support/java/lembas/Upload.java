package lembas;

import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.List;

/**
 * Content on its way out. It fails with unchecked exceptions, since some JDKs take an IOException for the end of the
 * body, and the server would keep a part as the whole.
 */
final class Upload extends InputStream {
  private final String field;
  private final Content content;
  private InputStream body;
  private long sent;

  private Upload(String field, Content content) {
    this.field = field;
    this.content = content;
  }

  static BodyPublisher publisher(String field, Content content) {
    BodyPublisher chunks = BodyPublishers.ofInputStream(() -> new Upload(field, content));
    long length = content.length().orElse(0);
    return length > 0 ? BodyPublishers.fromPublisher(chunks, length) : chunks;
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int offset, int most) {
    try {
      if (body == null) body = content.body();
      int count = body.read(into, offset, most);
      sent += Math.max(count, 0);
      long length = content.length().orElse(-1);
      // The last bytes are held back if more follow, or the server would see a whole body.
      if (length >= 0 && (sent > length || (count < 0 ? sent < length : sent == length && body.read() >= 0))) {
        throw new IOException("it does not have the " + length + " bytes that its length says");
      }
      return count;
    } catch (IOException cause) {
      close();
      throw new RpcException(400, "The content of " + field + " cannot be sent: " + cause.getMessage(), List.of(), cause);
    }
  }

  @Override
  public void close() {
    try {
      if (body != null) body.close();
    } catch (IOException ignored) {
      // Nothing more is needed from it.
    }
  }
}
