import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import lembas.RpcException;

/** Prints the outcome of calls. Anything but the client's own kind of error ends the run. */
final class Report {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final PrintStream OUT = new PrintStream(System.out, true, StandardCharsets.UTF_8);

  private Report() {}

  static void report(Callable<Object> call) throws Exception {
    try {
      OUT.println("OK " + JSON.writeValueAsString(call.call()));
    } catch (RpcException error) {
      var failure = Map.of("status", error.status(), "message", error.getMessage(), "details", error.details());
      OUT.println("FAIL " + JSON.writeValueAsString(failure));
    }
  }

  static void reportVoid(Runnable call) throws Exception {
    report(() -> {
      call.run();
      return null;
    });
  }

  static List<String> strings(Object... values) {
    return Arrays.stream(values).map(String::valueOf).toList();
  }
}
