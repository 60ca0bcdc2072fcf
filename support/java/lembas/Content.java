package lembas;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.http.HttpHeaders;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A raw body or a file, which is streamed. Close one that you receive, or read it to its end. */
public final class Content implements AutoCloseable {
  private static final String BINARY = "application/octet-stream";
  private static final Pattern RANGE = Pattern.compile("bytes (\\d{1,18})-(\\d{1,18})/(\\d{1,18}|\\*)");

  /** The part of a whole that a body is. Both ends are inclusive. */
  public record Range(long start, long end, OptionalLong size) {}

  private interface Source {
    InputStream open() throws IOException;
  }

  private final Source source;
  /** Set when the body can be read only once. */
  private final InputStream stream;
  private final String type;
  private final long length;
  private final String fileName;
  private final Range range;

  private Content(Source source, InputStream stream, String type, long length, String fileName, Range range) {
    this.source = source;
    this.stream = stream;
    this.type = Objects.requireNonNull(type, "type");
    this.length = length;
    this.fileName = fileName;
    this.range = range;
  }

  public static Content of(String text) {
    return of(text.getBytes(StandardCharsets.UTF_8)).withType("text/plain; charset=utf-8");
  }

  public static Content of(byte[] bytes) {
    return new Content(() -> new ByteArrayInputStream(bytes), null, BINARY, bytes.length, null, null);
  }

  /** Has the file's name and length. The file is opened when it is sent. */
  public static Content of(Path file) throws IOException {
    String name = Objects.toString(file.getFileName(), null);
    return new Content(() -> Files.newInputStream(file), null, BINARY, Files.size(file), name, null);
  }

  /** Can be sent once, and is closed then. */
  public static Content of(InputStream body) {
    return new Content(null, Objects.requireNonNull(body, "body"), BINARY, -1, null, null);
  }

  static Content received(HttpHeaders headers, InputStream body) {
    Matcher part = RANGE.matcher(headers.firstValue("content-range").orElse(""));
    Range range = null;
    if (part.matches()) {
      OptionalLong size = part.group(3).equals("*") ? OptionalLong.empty() : OptionalLong.of(Long.parseLong(part.group(3)));
      range = new Range(Long.parseLong(part.group(1)), Long.parseLong(part.group(2)), size);
    }
    String name = Disposition.fileName(headers.firstValue("content-disposition").orElse(""));
    long length = headers.firstValueAsLong("content-length").orElse(-1);
    return new Content(null, body, headers.firstValue("content-type").orElse(BINARY), length, name, range);
  }

  public Content withType(String value) {
    return new Content(source, stream, value, length, fileName, range);
  }

  /** In bytes. A body of another length fails the call. */
  public Content withLength(long value) {
    return new Content(source, stream, type, value, fileName, range);
  }

  public Content withFileName(String value) {
    return new Content(source, stream, type, length, value, range);
  }

  public Content withRange(Range value) {
    return new Content(source, stream, type, length, fileName, value);
  }

  /** A download's stream throws {@link RpcException} if it is cut or its time runs out. */
  public InputStream body() throws IOException {
    return stream != null ? stream : source.open();
  }

  /** Reads the whole body into memory. */
  public byte[] bytes() {
    try (InputStream body = body()) {
      return body.readAllBytes();
    } catch (IOException cause) {
      throw new UncheckedIOException(cause);
    }
  }

  /** Reads the whole body as UTF-8. */
  public String text() {
    return new String(bytes(), StandardCharsets.UTF_8);
  }

  public String type() {
    return type;
  }

  public OptionalLong length() {
    return length < 0 ? OptionalLong.empty() : OptionalLong.of(length);
  }

  /** Never use one that you receive as a path. */
  public Optional<String> fileName() {
    return Optional.ofNullable(fileName);
  }

  public Optional<Range> range() {
    return Optional.ofNullable(range);
  }

  @Override
  public void close() {
    try {
      if (stream != null) stream.close();
    } catch (IOException cause) {
      throw new UncheckedIOException(cause);
    }
  }

  boolean isRepeatable() {
    return stream == null;
  }
}
