package lembas;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Percent-encoding of UTF-8. */
final class Percent {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private Percent() {}

  /** Leaves letters, digits, {@code -._~} and the characters of {@code safe} as they are. */
  static String encode(String text, String safe) {
    if (!StandardCharsets.UTF_8.newEncoder().canEncode(text)) throw new Misfit("has text that is not valid Unicode");
    StringBuilder encoded = new StringBuilder();
    for (byte unit : text.getBytes(StandardCharsets.UTF_8)) {
      boolean plain = unit > 0 && (Character.isLetterOrDigit(unit) || "-._~".indexOf(unit) >= 0 || safe.indexOf(unit) >= 0);
      if (plain) encoded.append((char) unit);
      else encoded.append('%').append(HEX.toHexDigits(unit));
    }
    return encoded.toString();
  }

  /** Null if the text is malformed. */
  static String decode(String text) {
    try {
      return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException malformed) {
      return null;
    }
  }
}
