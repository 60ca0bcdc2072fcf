import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.time.Duration;
import java.util.List;
import lab.*;
import lembas.CallOptions;
import lembas.Content;

/** What is particular to Java, against a bare server. */
public final class Edges {
  private Edges() {}

  public static void main(String[] args) throws Exception {
    LabService lab = new LabServiceClient(args[0]);
    CallOptions soon = CallOptions.builder().timeout(Duration.ofMillis(500)).build();
    InputStream broken = new InputStream() {
      @Override
      public int read() throws IOException {
        throw new IOException("disk gone");
      }
    };
    Report.report(() -> lab.upload(new Upload("a", List.of(), Content.of(broken))));
    for (int length : List.of(2, 4)) {
      Content three = Content.of(new ByteArrayInputStream(new byte[3])).withLength(length);
      Report.report(() -> lab.upload(new Upload("a", List.of(), three)));
    }
    Report.report(() -> lab.greet(null));
    Report.report(() -> lab.add(1, Double.NaN));
    Report.report(() -> lab.key("\ud800"));
    Report.report(() -> lab.lastOrder());
    Report.report(() -> lab.download("stalls", soon).text());
    InputStream silent = new PipedInputStream(new PipedOutputStream());
    Report.report(() -> lab.upload(new Upload("a", List.of(), Content.of(silent)), soon));
    Report.report(() -> lab.key("closes"));
    // The server closes the idle connection meanwhile.
    Thread.sleep(300);
    Report.report(() -> lab.greet("Ann"));
    Report.report(() -> lab.whoami());
    Report.report(() -> {
      try (var ticks = lab.ticks(1, "never")) {
        var items = ticks.iterator();
        new Thread(ticks::close).start();
        return items.hasNext();
      }
    });
    Report.report(() -> {
      var json = new ObjectMapper().readTree("{\"next\":".repeat(60) + "{}" + ",\"b\":1}".repeat(60));
      return shapes.Chain.CODEC.write(shapes.Chain.CODEC.read(json)).toString().equals(json.toString());
    });
    Thread.currentThread().interrupt();
    Report.report(() -> lab.sleep(0));
    Report.report(Thread::interrupted);
  }
}
