package lembas;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The parameters of Content-Disposition, by RFC 6266. */
final class Disposition {
  private static final Pattern PARAMETER = Pattern.compile(";[ \\t]*([^\\s;=\"]+)=(?:\"((?:[^\"\\\\]|\\\\.)*+)\"|([^;]*))");
  private static final Pattern EXTENDED = Pattern.compile("(?i)utf-8'[^']*'(.*)");
  private static final Pattern UNSAFE = Pattern.compile("[^ -~]|[\"\\\\%]");

  private Disposition() {}

  /** A plain ASCII parameter for all readers and, if that loses anything, the exact one before it. */
  static String parameter(String name, String value) {
    String plain = UNSAFE.matcher(value).replaceAll("_");
    String exact = plain.equals(value) ? "" : name + "*=UTF-8''" + Percent.encode(value, "") + "; ";
    return exact + name + "=\"" + plain + "\"";
  }

  /** Null if the header names none. */
  static String fileName(String header) {
    String plain = null;
    for (Matcher found = PARAMETER.matcher(header); found.find(); ) {
      String value = found.group(2) != null ? found.group(2).replaceAll("\\\\([\"\\\\])", "$1") : found.group(3).strip();
      Matcher extended = EXTENDED.matcher(value);
      if (found.group(1).equalsIgnoreCase("filename*") && extended.matches()) {
        String exact = Percent.decode(extended.group(1));
        if (exact != null) return exact;
      }
      if (plain == null && found.group(1).equalsIgnoreCase("filename")) plain = value;
    }
    return plain;
  }
}
