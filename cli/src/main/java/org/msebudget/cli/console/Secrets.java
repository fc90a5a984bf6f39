package org.msebudget.cli.console;

import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Keeps the secrets of a client configuration out of messages and logs. Kafka hides them when it
 * lists its settings, but quotes pieces of a JAAS entry that it cannot parse.
 */
public final class Secrets {
  private static final Pattern SECRET_KEY =
      Pattern.compile(".*(password|secret|jaas\\.config|\\.key|token)");
  private static final Pattern QUOTED_OR_WORD = Pattern.compile("\"([^\"]+)\"|([^\\s=;\"']+)");
  private static final Pattern JAAS_SYNTAX =
      Pattern.compile(
          "required|requisite|sufficient|optional|username|password|true|false|.*LoginModule");

  /** Longest first, so that no part of one is left by hiding another. */
  private static final Set<String> KNOWN =
      new ConcurrentSkipListSet<>(
          Comparator.comparingInt(String::length).reversed().thenComparing(s -> s));

  private Secrets() {}

  public static void learn(Map<String, String> properties) {
    properties.forEach(
        (key, value) -> {
          if (SECRET_KEY.matcher(key.toLowerCase(Locale.ROOT)).matches() && !value.isBlank()) {
            KNOWN.add(value);
            Matcher piece =
                QUOTED_OR_WORD.matcher(value.replaceAll("username\\s*=\\s*(\"[^\"]*\"|\\S+)", ""));
            while (piece.find()) {
              String text = piece.group().replace("\"", "");
              if (text.length() > 2 && !JAAS_SYNTAX.matcher(text).matches()) {
                KNOWN.add(text);
              }
            }
          }
        });
  }

  public static String hide(String text) {
    for (String secret : KNOWN) {
      text = text.replace(secret, "[hidden]");
    }
    // Kafka's tokenizer cuts a piece at punctuation, so what it quotes may be less than a secret.
    return text.replaceAll(
        "(Value not specified for key|Invalid login module control flag) '[^']*'", "$1 '[hidden]'");
  }
}
