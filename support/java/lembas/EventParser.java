package lembas;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Reads the event stream format of the HTML standard, whatever the line endings and however the chunks fall. */
final class EventParser {
  record Event(String name, byte[] data) {}

  private final ReplyBody body;
  private boolean started;
  private boolean afterCr;

  EventParser(ReplyBody body) {
    this.body = body;
  }

  /** Null at the end of the body. */
  Event next() {
    String name = "";
    List<String> data = new ArrayList<>();
    for (String line = line(); line != null; line = line()) {
      if (line.isEmpty()) {
        if (!data.isEmpty()) {
          return new Event(name.isEmpty() ? "message" : name, String.join("\n", data).getBytes(StandardCharsets.UTF_8));
        }
        name = "";
      }
      String[] parts = line.split(": ?", 2);
      String value = parts.length > 1 ? parts[1] : "";
      if (parts[0].equals("event")) name = value;
      if (parts[0].equals("data")) data.add(value);
    }
    return null;
  }

  private String line() {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int unit = body.read(); unit >= 0; unit = body.read()) {
      boolean skipped = afterCr && unit == '\n';
      afterCr = unit == '\r';
      if (skipped) continue;
      if (unit == '\r' || unit == '\n') {
        String text = line.toString(StandardCharsets.UTF_8);
        boolean marked = !started && text.startsWith("\ufeff");
        started = true;
        return marked ? text.substring(1) : text;
      }
      line.write(unit);
    }
    return null;
  }
}
