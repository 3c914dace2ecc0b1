package org.rtstream.web.http;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Section;

/**
 * The web's part of the {@code service} settings.
 *
 * @param closedReads whether reading needs a token too
 * @param allowedHosts the names under which a proxy serves this instance, in lower case
 */
public record WebSettings(
    List<Token> tokens, boolean closedReads, List<String> allowedHosts, long maxBodyBytes) {
  /** The environment variable that holds one token with every right. */
  public static final String TOKEN_VARIABLE = "RTSTREAM_TOKEN";

  private static final int MIN_TOKEN_LENGTH = 8;
  private static final Pattern VISIBLE = Pattern.compile("[!-~]+");

  /** A secret, the name that stands for it in the audit log, and what it may touch. */
  public record Token(String secret, String name, String regionPrefix, boolean readOnly) {
    @Override
    public String toString() {
      return name;
    }
  }

  /** Reads its keys; the caller checks the section. No fault quotes a secret. */
  public static WebSettings read(Section service, Map<String, String> environment) {
    List<Token> tokens = new ArrayList<>();
    Object given = service.raw("tokens");
    if (given == null
        || (given instanceof List<?> list && list.stream().allMatch(Map.class::isInstance))) {
      service
          .sections("tokens")
          .forEach(entry -> tokens.add(token(entry, tokens.size() + 1, environment)));
    } else {
      service.reject("tokens", "must be a list whose entries each have token or token-env");
    }
    String general = environment.getOrDefault(TOKEN_VARIABLE, "").strip();
    if (!general.isEmpty()) {
      if (!usable(general)) {
        throw new InputException(TOKEN_VARIABLE + " " + rule());
      }
      tokens.add(new Token(general, TOKEN_VARIABLE, "", false));
    }
    boolean closed = service.flag("closed-reads", false);
    if (closed && tokens.isEmpty()) {
      service.reject(
          "closed-reads", "is true, but there is no token in service.tokens or " + TOKEN_VARIABLE);
    }
    return new WebSettings(
        List.copyOf(tokens),
        closed,
        service.texts("allowed-hosts").stream().map(host -> host.toLowerCase(Locale.ROOT)).toList(),
        (long) service.integer("max-body-mb", 100, 1, 2000) << 20);
  }

  private static Token token(Section entry, int position, Map<String, String> environment) {
    String variable = entry.text("token-env", "");
    String secret = entry.text("token", environment.getOrDefault(variable, "")).strip();
    if (!usable(secret)) {
      entry.reject(
          variable.isEmpty() ? "token" : "token-env",
          variable.isEmpty() ? rule() : "names a variable that " + rule());
    }
    String name = entry.text("name", variable.isEmpty() ? "token " + position : variable);
    if (usable(secret) && name.contains(secret)) {
      entry.reject("name", "holds the token, and would show it in the audit log");
    }
    return new Token(secret, name, entry.text("region-prefix", ""), entry.flag("read-only", false));
  }

  private static boolean usable(String secret) {
    return secret.length() >= MIN_TOKEN_LENGTH && VISIBLE.matcher(secret).matches();
  }

  private static String rule() {
    return "must hold at least " + MIN_TOKEN_LENGTH + " ASCII characters, without spaces";
  }
}
