package org.rtstream.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.net.InetAddress;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Decides who may read and write, before any route runs. */
public final class Guard {
  private static final String TOKEN = "rtstream.token";

  /** An audit log is asked for in a token's name even where reading is open. */
  private static final String AUDIT_LOG = "/api/v1/writes";

  private static final Set<String> PROBES = Set.of("/healthz", "/readyz");
  private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[::1]");

  private final WebSettings settings;
  private final boolean loopback;
  private final Predicate<String> holdsNoData;

  public Guard(WebSettings settings, InetAddress address, Predicate<String> holdsNoData) {
    this.holdsNoData = holdsNoData;
    this.settings = settings;
    loopback = address.isLoopbackAddress();
  }

  /** What the name of every region that this request touches must begin with; often nothing. */
  public static String regionPrefix(Context request) {
    WebSettings.Token token = request.attribute(TOKEN);
    return token == null ? "" : token.regionPrefix();
  }

  /** Refuses a change to a region that the request's token does not cover. */
  public static void checkRegion(Context request, String region) {
    String prefix = regionPrefix(request);
    if (!region.startsWith(prefix)) {
      throw new HttpResponseException(
          403,
          "this token is limited to regions that begin with \""
              + prefix
              + "\", and \""
              + region
              + "\" does not; nothing was changed");
    }
  }

  /** The name of the request's token, for the audit log. */
  public static String sender(Context request) {
    WebSettings.Token token = request.attribute(TOKEN);
    return token == null ? "local" : token.name();
  }

  public void check(Context request) {
    request.header("X-Content-Type-Options", "nosniff");
    if (PROBES.contains(request.path())) {
      return;
    }
    checkHost(request);
    boolean writes = !Set.of("GET", "HEAD").contains(request.req().getMethod());
    if (writes) {
      checkOrigin(request);
    }
    boolean closed = settings.closedReads() && !holdsNoData.test(request.path());
    boolean named =
        request.path().startsWith(AUDIT_LOG)
            && request.header("Authorization") != null
            && !settings.tokens().isEmpty();
    if (writes ? !loopback || !settings.tokens().isEmpty() : closed || named) {
      WebSettings.Token token = authenticate(request, writes);
      if (writes && token.readOnly()) {
        throw new HttpResponseException(403, "this token may only read");
      }
      request.attribute(TOKEN, token);
    }
    Parameters.of(request);
  }

  /** A foreign page can point its own name at 127.0.0.1, but it cannot hide that name. */
  private void checkHost(Context request) {
    String host = hostOf(requireNonNullElse(request.header("Host"), "localhost"));
    if (loopback && !LOOPBACK.matcher(host).matches() && !settings.allowedHosts().contains(host)) {
      throw new HttpResponseException(
          403, "this daemon answers to localhost only; add another name to service.allowed-hosts");
    }
  }

  /** Browsers name the page that sends a write. Other clients name none. */
  private void checkOrigin(Context request) {
    String origin = request.header("Origin");
    String site = requireNonNullElse(request.header("Sec-Fetch-Site"), "");
    String authority = origin == null ? "" : origin.replaceFirst("^https?://", "");
    boolean own =
        origin == null
            || authority.equalsIgnoreCase(request.header("Host"))
            || settings.allowedHosts().contains(hostOf(authority));
    if (!own || site.equals("cross-site") || site.equals("same-site")) {
      throw new HttpResponseException(403, "a page from another origin may not write here");
    }
  }

  private WebSettings.Token authenticate(Context request, boolean writes) {
    byte[] offered = offered(requireNonNullElse(request.header("Authorization"), ""));
    for (WebSettings.Token token : settings.tokens()) {
      if (MessageDigest.isEqual(offered, token.secret().getBytes(UTF_8))) {
        return token;
      }
    }
    // Basic makes a browser ask for the token, as a password. The page asks by itself.
    boolean bearer = writes || request.header("X-Requested-With") != null;
    request.header("WWW-Authenticate", (bearer ? "Bearer" : "Basic") + " realm=\"rtstream\"");
    throw new HttpResponseException(
        401,
        settings.tokens().isEmpty()
            ? "off loopback a write needs a token, and the daemon has none; set "
                + WebSettings.TOKEN_VARIABLE
                + " or service.tokens there"
            : offered.length == 0
                ? "this needs a token, as \"Authorization: Bearer TOKEN\""
                : "the token is not known");
  }

  private static byte[] offered(String authorization) {
    String[] words = authorization.strip().split("\\s+", 2);
    if (words.length == 2 && words[0].equalsIgnoreCase("Bearer")) {
      return words[1].getBytes(UTF_8);
    }
    if (words.length == 2 && words[0].equalsIgnoreCase("Basic")) {
      try {
        String pair = new String(Base64.getDecoder().decode(words[1]), UTF_8);
        return pair.substring(pair.indexOf(':') + 1).getBytes(UTF_8);
      } catch (IllegalArgumentException e) {
        return new byte[0];
      }
    }
    return new byte[0];
  }

  private static String hostOf(String authority) {
    return authority.replaceFirst(":\\d+$", "").toLowerCase(Locale.ROOT);
  }
}
