package org.rtstream.cli.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Base64;

/** A feed at an http or https address. It fails unless the whole body arrives in time. */
public final class Download extends FilterInputStream {
  private static final int MOST_REDIRECTS = 10;

  /** A server that never falls silent must still finish within this many timeouts. */
  private static final int TIMEOUTS_IN_ALL = 30;

  private final long length;
  private final Duration timeout;
  private final long deadlineNanos;
  private long received;

  private Download(HttpURLConnection connection, Duration timeout) throws IOException {
    super(connection.getInputStream());
    this.length = connection.getContentLengthLong();
    this.timeout = timeout;
    this.deadlineNanos = System.nanoTime() + TIMEOUTS_IN_ALL * timeout.toNanos();
  }

  public static boolean isUrl(String file) {
    return file.regionMatches(true, 0, "http://", 0, 7)
        || file.regionMatches(true, 0, "https://", 0, 8);
  }

  /** The address without its password and query, which may hold a key. */
  public static String shown(String url) {
    return url.replaceFirst("[?#].*", "").replaceFirst("//[^/]*@", "//");
  }

  /**
   * Follows redirects, but none from https to http.
   *
   * @param timeout the longest silence of the server
   */
  public static InputStream open(String url, Duration timeout, long maxBytes) throws IOException {
    try {
      URI address = new URI(url.replace(" ", "%20"));
      for (int hop = 0; hop <= MOST_REDIRECTS; hop++) {
        HttpURLConnection connection = connect(address, timeout);
        String location = connection.getHeaderField("Location");
        if (connection.getResponseCode() / 100 != 3 || location == null) {
          check(connection, maxBytes);
          return new Download(connection, timeout);
        }
        connection.disconnect();
        URI next = address.resolve(new URI(location.replace(" ", "%20")));
        if (!"https".equalsIgnoreCase(next.getScheme())
            && !address.getScheme().equalsIgnoreCase(next.getScheme())) {
          throw new IOException(
              "it redirects to " + shown(next.toString()) + ", which is not followed");
        }
        address = next;
      }
      throw new IOException("it redirects more than " + MOST_REDIRECTS + " times");
    } catch (URISyntaxException | IllegalArgumentException e) {
      throw new IOException("it is not a valid address", e);
    } catch (UnknownHostException e) {
      throw new IOException("its host is not known", e);
    } catch (ConnectException e) {
      throw new IOException("no server answers there", e);
    } catch (SocketTimeoutException e) {
      throw timedOut(timeout, e);
    }
  }

  private static HttpURLConnection connect(URI address, Duration timeout) throws IOException {
    if (address.getHost() == null) {
      throw new IllegalArgumentException("no host");
    }
    HttpURLConnection connection = (HttpURLConnection) address.toURL().openConnection();
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout((int) timeout.toMillis());
    connection.setReadTimeout((int) timeout.toMillis());
    connection.setRequestProperty("User-Agent", "rtstream");
    connection.setRequestProperty("Accept", "*/*");
    if (address.getUserInfo() != null) {
      connection.setRequestProperty(
          "Authorization",
          "Basic " + Base64.getEncoder().encodeToString(address.getUserInfo().getBytes(UTF_8)));
    }
    // Later calls would hide a failure here.
    connection.getResponseCode();
    return connection;
  }

  private static void check(HttpURLConnection connection, long maxBytes) throws IOException {
    int status = connection.getResponseCode();
    if (status != HttpURLConnection.HTTP_OK || connection.getContentLengthLong() > maxBytes) {
      connection.disconnect();
      throw new IOException(
          status == HttpURLConnection.HTTP_OK
              ? "it is larger than " + maxBytes + " bytes; split it"
              : "the server answered with HTTP status " + status);
    }
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] buffer, int offset, int most) throws IOException {
    int read;
    try {
      read = in.read(buffer, offset, most);
    } catch (SocketTimeoutException e) {
      throw timedOut(timeout, e);
    } catch (IOException e) {
      throw new IOException(cutOff(), e);
    }
    if (read < 0 && received < length) {
      throw new IOException(cutOff());
    }
    if (System.nanoTime() - deadlineNanos > 0) {
      throw new IOException(
          "the download timed out, still unfinished after "
              + TIMEOUTS_IN_ALL * timeout.toSeconds()
              + " s; --timeout SECONDS waits longer");
    }
    received += Math.max(0, read);
    return read;
  }

  private String cutOff() {
    return "the download was cut off after "
        + received
        + (length < 0 ? "" : " of " + length)
        + " bytes";
  }

  private static IOException timedOut(Duration timeout, IOException cause) {
    return new IOException(
        "the download timed out, as the server was silent for "
            + timeout.toSeconds()
            + " s; --timeout SECONDS waits longer",
        cause);
  }
}
