package org.rtstream.web.write;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.BufferedReader;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.FeedReader;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.feed.ReadReport;
import org.rtstream.settings.InputException;
import org.rtstream.web.http.Parameters;

/** The body of a POST, read into observations and a report. Nothing is sent yet. */
final class Upload {
  private static final String SOURCE = "the body";

  private final List<Observation> observations = new ArrayList<>();
  private final ReadReport report;

  Upload(Context request, FeedOptions defaults, long maxBytes) throws IOException {
    if (request.req().getContentLengthLong() > maxBytes) {
      throw tooLarge(maxBytes);
    }
    String type = requireNonNullElse(request.header("Content-Type"), "").toLowerCase(Locale.ROOT);
    // Read before the parameters, or a body that curl labels as a form would be taken for one.
    try (InputStream body =
        new Bounded(
            type.startsWith("multipart/form-data")
                ? onlyFile(request)
                : request.req().getInputStream(),
            maxBytes)) {
      if (type.startsWith(Messages.MEDIA_TYPE)) {
        Parameters.of(request).allowOnly(List.of());
        boolean packed = "gzip".equalsIgnoreCase(request.header("Content-Encoding"));
        report =
            readMessages(
                packed ? new Bounded(new GZIPInputStream(body), maxBytes) : body, defaults);
      } else {
        report =
            FeedReader.read(
                body, SOURCE, options(request, defaults).withMaxBytes(maxBytes), observations::add);
      }
    }
  }

  List<Observation> observations() {
    return observations;
  }

  ReadReport report() {
    return report;
  }

  private static InputStream onlyFile(Context request) {
    try {
      if (request.uploadedFiles().size() == 1) {
        return request.uploadedFiles().get(0).content();
      }
    } catch (Exception e) {
      throw new InputException("the form is malformed, or larger than service.max-body-mb", e);
    }
    throw new InputException("a form must hold exactly one file");
  }

  private static FeedOptions options(Context request, FeedOptions defaults) {
    Parameters given = Parameters.of(request);
    FeedOptions options =
        given.all("region").isEmpty() ? defaults : defaults.withRegions(List.of());
    for (String name : given.names()) {
      boolean repeats = name.equals("region") || name.equals("column");
      for (String value : repeats ? given.all(name) : List.of(given.one(name))) {
        options = options.with(name, value);
      }
    }
    return options;
  }

  private ReadReport readMessages(InputStream body, FeedOptions options) throws IOException {
    Messages messages = new Messages(options.extraSignals());
    LocalDate today = options.today();
    List<ReadReport.Rejection> listed = new ArrayList<>();
    long accepted = 0;
    long rejected = 0;
    long number = 0;
    // Latin-1 hands each line's bytes on unchanged, for the parser to judge.

    BufferedReader lines = new BufferedReader(new InputStreamReader(body, ISO_8859_1));
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      number++;
      try {
        if (!line.isBlank()) {
          observations.addAll(messages.parse(line.getBytes(ISO_8859_1), today));
          accepted++;
        }
      } catch (InputException e) {
        if (rejected++ < ReadReport.MAX_LISTED) {
          listed.add(new ReadReport.Rejection(number, String.valueOf(e.getMessage())));
        }
      }
    }
    return new ReadReport(
        List.of("one message a line"), List.of(), accepted, observations.size(), rejected, listed);
  }

  private static HttpResponseException tooLarge(long maxBytes) {
    return new HttpResponseException(
        413,
        "the body is larger than "
            + (maxBytes >> 20)
            + " MB (service.max-body-mb); 'rtstream push' sends a file of any size in parts");
  }

  /** Refuses a body that states no length, once it has grown too long. */
  private static final class Bounded extends FilterInputStream {
    private final long maxBytes;
    private long count;

    Bounded(InputStream in, long maxBytes) {
      super(in);
      this.maxBytes = maxBytes;
    }

    @Override
    public int read() throws IOException {
      int next = in.read();
      add(next < 0 ? 0 : 1);
      return next;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int read = in.read(buffer, offset, length);
      add(Math.max(0, read));
      return read;
    }

    private void add(int bytes) {
      count += bytes;
      if (count > maxBytes) {
        throw tooLarge(maxBytes);
      }
    }
  }
}
