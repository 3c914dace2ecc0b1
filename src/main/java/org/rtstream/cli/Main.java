package org.rtstream.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.rtstream.cli.batch.CheckCommand;
import org.rtstream.cli.batch.EstimateCommand;
import org.rtstream.cli.batch.EvaluateCommand;
import org.rtstream.cli.batch.ForecastCommand;
import org.rtstream.cli.batch.SimulateCommand;
import org.rtstream.cli.client.BackupCommand;
import org.rtstream.cli.client.PushCommand;
import org.rtstream.cli.client.RestoreCommand;
import org.rtstream.cli.client.UndoCommand;
import org.rtstream.cli.daemon.DemoCommand;
import org.rtstream.cli.daemon.ServeCommand;
import org.rtstream.settings.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code rtstream} command. It exits with 2 for a wrong call or input, 1 for other faults. */
@Command(
    name = "rtstream",
    description = "Estimates R(t), the reproduction number of an epidemic, from daily counts.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    usageHelpWidth = 100)
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          EstimateCommand.class,
          ForecastCommand.class,
          EvaluateCommand.class,
          CheckCommand.class,
          SimulateCommand.class,
          ServeCommand.class,
          PushCommand.class,
          UndoCommand.class,
          BackupCommand.class,
          RestoreCommand.class,
          DemoCommand.class,
          CommandLine.HelpCommand.class);

  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      description = "Show stack traces and more detail.")
  boolean verbose;

  public static void main(String[] args) {
    System.exit(run(utf8(FileDescriptor.out), utf8(FileDescriptor.err), args));
  }

  /** Runs one command with the given standard output and error, and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    Main main = new Main();
    int status =
        commandLine(main, args.length == 0 ? "" : args[0])
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((e, given) -> wrongCall(e, err))
            .setExecutionExceptionHandler((e, command, parsed) -> main.failure(e, err))
            .execute(args);
    out.flush();
    err.flush();
    return status;
  }

  /** Reading a command's flags takes a good part of a short run, so only the one named is added. */
  private static CommandLine commandLine(Main main, String first) {
    CommandLine line = new CommandLine(main);
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(
                type ->
                    !first.equals("help") && type.getAnnotation(Command.class).name().equals(first))
            .toList();
    (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
    return line;
  }

  private static int wrongCall(ParameterException e, PrintWriter err) {
    err.println("rtstream: " + e.getMessage());
    UnmatchedArgumentException.printSuggestions(e, err);
    err.println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return 2;
  }

  private int failure(Exception e, PrintWriter err) {
    err.println("rtstream: " + Objects.requireNonNullElse(e.getMessage(), e.toString()));
    if (verbose) {
      e.printStackTrace(err);
    }
    return e instanceof InputException ? 2 : 1;
  }

  private static PrintWriter utf8(FileDescriptor descriptor) {
    return new PrintWriter(
        new OutputStreamWriter(new FileOutputStream(descriptor), StandardCharsets.UTF_8), true);
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"rtstream " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
