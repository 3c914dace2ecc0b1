package org.rtstream.cli.client;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.rtstream.cli.daemon.Instance;
import org.rtstream.web.http.WebSettings;
import picocli.CommandLine.Option;

/** Which daemon a command talks to. */
final class UrlFlag {
  @Option(
      names = "--url",
      paramLabel = "URL",
      description =
          "The daemon's address (default http://127.0.0.1:8080). A token is taken from"
              + " RTSTREAM_TOKEN.")
  @Nullable String url;

  DaemonClient client() {
    return new DaemonClient(
        requireNonNullElse(url, "http://127.0.0.1:" + Instance.DEFAULT_PORT),
        System.getenv(WebSettings.TOKEN_VARIABLE));
  }
}
