import com.example.stock.StockServiceClient;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import lab.*;
import lembas.CallOptions;
import lembas.Content;
import lembas.EventStream;
import names.NamesServiceClient;

public final class Runner {
  private static final String FILE_NAME = "a \"b\"\r\n 日本語 100%.txt";
  private static final Order PLAIN_ORDER = new Order(BigInteger.ONE, State.OPEN, new Cash(), List.of(), Instant.EPOCH, "ring", 0);

  private Runner() {}

  @SuppressWarnings("deprecation")
  public static void main(String[] args) throws Exception {
    String url = args[1];
    LabService lab = new LabServiceClient(url);
    switch (args[0]) {
      case "basics" -> {
        report(() -> lab.add(5, 2.5));
        report(() -> lab.greet("Ann"));
        report(() -> lab.greet("Ann", "Hi"));
        Report.reportVoid(lab::ping);
        report(() -> lab.maybe(true).orElse(null));
        report(() -> lab.maybe(false).orElse(null));
      }
      case "roundTrip" -> {
        for (int index : List.of(0, 1, 2)) report(() -> lab.check(index, lab.sample(index)));
      }
      case "read" -> report(() -> {
        Order order = lab.lastOrder();
        String last4 = order.payment() instanceof Card card ? card.last4() : "cash";
        Item item = order.items().get(0);
        String note = order.note() == null ? "no note" : order.note();
        return Report.strings(
            order.id(), order.state().value(), last4, item.sku(), item.quantity(), order.placedAt().toEpochMilli(), note);
      });
      case "build" -> {
        report(() -> lab.place(Order.builder()
            .id(BigInteger.TWO.pow(70))
            .state(State.PAID)
            .payment(new Card("1111"))
            .items(List.of(new Item("tea", 2), new Item("jam", 1)))
            .placedAt(Instant.ofEpochMilli(1500))
            .build()));
        report(() -> lab.place(PLAIN_ORDER));
      }
      case "query" -> {
        for (Search search : lab.searchSamples()) report(() -> lab.search(search));
      }
      case "paths" -> {
        report(() -> lab.key("a/b?c#d %2F+é😀"));
        report(() -> lab.remove("a/b c/d.txt", true));
        report(() -> lab.remove("/a//b", false));
        report(() -> lab.rename(new Rename(new RenameUser("7/8", "Ann"))));
      }
      case "refusedPaths" -> {
        for (String key : List.of("", ".", "..", "all")) report(() -> lab.key(key));
        report(() -> lab.remove("a/../b", true));
      }
      case "errors" -> {
        Report.reportVoid(() -> lab.fail(404));
        Report.reportVoid(() -> lab.fail(500));
        report(() -> lab.place(PLAIN_ORDER.toBuilder().items(List.of(new Item("", 1))).build()));
      }
      case "otherServers" -> {
        for (String base : List.of("abide", "oto", "proxy", "html", "misfit")) report(() -> under(url, base).lastOrder());
        Report.reportVoid(() -> new LabServiceClient(args[2]).ping());
      }
      case "identity" -> {
        var own = new LabServiceClient(url, options().authorization("Bearer own").build());
        report(lab::whoami);
        report(own::whoami);
        report(() -> own.whoami(
            options().authorization("Bearer given").metadata("note", "a \"b\"\r\n日本語 😀").metadata("count", 2).build()));
        report(() -> lab.whoami(options().authorization("secret\r\nX-Evil: 1").build()));
      }
      case "timeouts" -> {
        var hasty = new LabServiceClient(url, within(200));
        report(() -> lab.sleep(0));
        report(() -> lab.sleep(0, within(20_000)));
        report(() -> lab.sleep(20_000, within(200)));
        report(() -> hasty.sleep(20_000));
        report(() -> hasty.sleep(400, within(20_000)));
      }
      case "newerServer" -> {
        Order order = under(url, "newer").lastOrder();
        String payment = order.payment() instanceof Payment.Unknown ? "unknown payment" : "known payment";
        report(() -> Report.strings(order.state().value(), payment, order.items().size(), order.placedAt().toEpochMilli()));
        report(() -> under(url, "newer").place(order));
      }
      case "download" -> {
        report(() -> {
          Content note = lab.download("note");
          return Report.strings(note.text(), note.type(), note.length().orElseThrow(), note.fileName().orElseThrow());
        });
        report(() -> size(lab.download("big")));
        report(() -> {
          Content part = lab.download("note", options().header("Range", "bytes=3-").build());
          Content.Range range = part.range().orElseThrow();
          return Report.strings(part.text(), range.start(), range.end(), range.size().orElseThrow());
        });
        report(() -> lab.download("missing"));
        report(() -> size(lab.download("cut")));
      }
      case "redirects" -> {
        var own = new LabServiceClient(url, options().authorization("Bearer own").header("X-Api-Key", "key").build());
        for (String where : List.of("home", "away")) {
          report(() -> own.moved(where, options().metadata("tenant", "north").build()).text());
        }
      }
      case "upload" -> {
        report(() -> lab.upload(new Upload("a/b", List.of("x", "y"), file("héllo", FILE_NAME, "text/csv"))));
        report(() -> lab.upload(new Upload("big", List.of(), Content.of(new ByteArrayInputStream(new byte[8 << 20])))));
      }
      case "multipart" -> {
        var pages = List.of(file("", "1.txt", "text/plain"), file("two", "2.txt", "text/plain"));
        report(() -> lab.submit(new Submission("a\nb", file("\r\n--", FILE_NAME, "image/png"), pages)));
        report(() -> lab.submit(new Submission("", null, List.of())));
      }
      case "streams" -> {
        reportStream(() -> lab.ticks(3, "end"));
        reportStream(() -> lab.ticks(1, "error"));
        reportStream(() -> under(url, "cut").ticks(1, "end"));
      }
      case "leaveStream" -> {
        try (var ticks = lab.ticks(1, "never")) {
          reportTick(ticks.iterator().next());
        }
        report(lab::ticksClosed);
        reportStream(() -> lab.ticks(1, "never", within(1500)));
        report(lab::ticksClosed);
      }
      case "twoServices" -> {
        report(() -> lab.add(1, 2));
        report(() -> {
          var item = new StockServiceClient(url).find("tea");
          return List.of(item.shelf(), item.state().value());
        });
      }
      case "names" -> {
        var names = new NamesServiceClient(url);
        report(() -> names.check(names.sample()));
      }
      default -> throw new IllegalArgumentException(args[0]);
    }
  }

  private static void report(Callable<Object> call) throws Exception {
    Report.report(call);
  }

  private static void reportTick(Tick tick) throws Exception {
    report(() -> List.of(tick.n(), tick.text().length()));
  }

  private static void reportStream(Callable<EventStream<Tick>> open) throws Exception {
    report(() -> {
      try (var ticks = open.call()) {
        for (Tick tick : ticks) reportTick(tick);
      }
      return "end";
    });
  }

  private static LabService under(String url, String base) {
    return new LabServiceClient(url + "/" + base + "/");
  }

  private static CallOptions.Builder options() {
    return CallOptions.builder();
  }

  private static CallOptions within(int millis) {
    return options().timeout(Duration.ofMillis(millis)).build();
  }

  private static Content file(String text, String name, String type) {
    return Content.of(text).withFileName(name).withType(type);
  }

  private static long size(Content content) throws IOException {
    try (content) {
      return content.body().transferTo(OutputStream.nullOutputStream());
    }
  }
}
