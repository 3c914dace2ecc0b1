package org.rtstream.cli.client;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rtstream.cli.io.ProgressMeter;
import org.rtstream.settings.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "undo", description = "Put back what a write changed, as a new write.")
public final class UndoCommand implements Callable<Integer> {
  @Spec @Nullable CommandSpec spec;

  @Parameters(paramLabel = "ID", description = "The write, as push and /api/v1/writes name it.")
  String id = "";

  @Mixin UrlFlag url = new UrlFlag();

  @Override
  public Integer call() throws InterruptedException {
    if (!id.matches("[\\w-]+")) {
      throw new InputException("there is no write \"" + id + "\"; /api/v1/writes lists them");
    }
    PartedWrite write = new PartedWrite(url.client(), "application/json", Map.of());
    PrintWriter err = requireNonNull(spec).commandLine().getErr();
    try (ProgressMeter unused = new ProgressMeter("undoing", 0, err)) {
      write.send("writes/" + id + "/undo", new byte[0], false);
    }
    write.report(err);
    return 0;
  }
}
