package org.rtstream.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.rtstream.settings.InputException;
import org.rtstream.stream.archive.Tally;
import org.rtstream.web.upload.Certainty;
import org.rtstream.web.upload.PushHeaders;

/** One write that goes to a daemon in parts, and the sum of their answers. */
final class PartedWrite {
  private static final List<String> TALLIES = List.copyOf(Tally.NONE.fields().keySet());

  private final DaemonClient daemon;
  private final String type;
  private final Map<String, Certainty> forms;
  private final Map<String, Long> tallies = new LinkedHashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private String id = "";

  PartedWrite(DaemonClient daemon, String type, Map<String, Certainty> forms) {
    this.daemon = daemon;
    this.type = type;
    this.forms = forms;
  }

  /** A failure says what has been stored so far. */
  JsonNode send(String route, byte[] part, boolean more) throws InterruptedException {
    JsonNode answer;
    try {
      answer = daemon.post(route, type, part, new PushHeaders(id, more, forms).toMap());
    } catch (InputException e) {
      throw new InputException(e.getMessage() + storedSoFar(), e);
    } catch (IllegalStateException e) {
      throw new IllegalStateException(e.getMessage() + storedSoFar(), e);
    }
    if (!answer.has("accepted") && !answer.has("id")) {
      throw new IllegalStateException(
          "the answer is not that of an rtstream daemon" + storedSoFar());
    }
    id = answer.path("id").asText("");
    TALLIES.stream()
        .filter(answer::has)
        .forEach(name -> tallies.merge(name, answer.path(name).asLong(), Long::sum));
    answer.path("warnings").forEach(warning -> warnings.add(warning.asText()));
    if (answer.path("rejected").asLong() > 0) {
      throw new InputException(
          "the daemon rejected "
              + answer.path("rejected")
              + " rows; the first: "
              + answer.at("/rejections/0/reason").asText()
              + storedSoFar());
    }
    return answer;
  }

  /** Prints the warnings, and then what changed. */
  void report(PrintWriter err) {
    warnings.forEach(warning -> err.println("warning: " + warning));
    if (!tallies.isEmpty()) {
      err.println(
          (id.isEmpty() ? "dry run, nothing was stored: " : "write " + id + ": ")
              + tallies.entrySet().stream()
                  .map(tally -> tally.getValue() + " " + tally.getKey())
                  .collect(Collectors.joining(", ")));
    }
  }

  private String storedSoFar() {
    return id.isEmpty()
        ? ""
        : "\nA part is stored, as the write "
            + id
            + ". It is safe to send all again, and 'rtstream undo "
            + id
            + "' takes that part back.";
  }
}
