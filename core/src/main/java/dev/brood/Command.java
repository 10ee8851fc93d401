package dev.brood;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.CompileTimeConstant;
import dev.brood.internal.endpoint.Opener;
import dev.brood.internal.endpoint.Source;
import dev.brood.internal.endpoint.Target;
import dev.brood.internal.life.RunHandle;
import dev.brood.internal.plan.JavaLaunch;
import dev.brood.internal.plan.Pipeline;
import dev.brood.internal.syntax.ShellScript;
import dev.brood.internal.syntax.Template;
import dev.brood.io.Input;
import dev.brood.io.Output;
import dev.brood.os.Capability;
import dev.brood.os.Signal;
import dev.brood.result.CommandException;
import dev.brood.result.Result;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * A program, its arguments and its settings, or a pipeline of them. Immutable, thread-safe and
 * reusable: each setting returns a new command, and the last call of a setting wins.
 *
 * <p>On a pipeline, input goes to the first stage and stdout is the last stage's. Every other
 * setting applies to each stage, unless it says otherwise.
 *
 * <p>A program without a slash is looked up in the absolute entries of the child's {@code PATH}. A
 * relative path is relative to the child's directory.
 */
public final class Command {
  private final Pipeline pipeline;

  private Command(Pipeline pipeline) {
    this.pipeline = pipeline;
  }

  /**
   * Returns the command with exactly these words.
   *
   * @throws IllegalArgumentException if the program is empty, or a word is null or holds NUL
   */
  public static Command of(String program, String... args) {
    List<String> argv = new ArrayList<>(args.length + 1);
    argv.add(program);
    argv.addAll(Arrays.asList(args));
    return of(argv);
  }

  /**
   * Returns the command with exactly these words, of which the first is the program.
   *
   * @throws IllegalArgumentException if there is no program, or a word is null or holds NUL
   */
  public static Command of(List<String> argv) {
    return new Command(Pipeline.of(List.of(argv)));
  }

  /**
   * Splits a line that is known only at run time by the rules of {@link Brood#command}, except that
   * {@code {}} is plain text. Whoever writes the line chooses the program, so never build one from
   * untrusted text.
   *
   * @throws IllegalArgumentException for an open quote, no program, NUL or a shell operator
   */
  public static Command parse(String line) {
    return new Command(Pipeline.of(Template.parse(line)));
  }

  /**
   * Returns the command that runs {@code script} in {@code /bin/sh}. The values, of the types that
   * {@link Brood#command} takes, become positional parameters and never part of the script. Each
   * unquoted {@code {}} stands for the next value; a script without one can use {@code "$1"}.
   *
   * @throws IllegalArgumentException if a value is refused, or the count of values is wrong
   */
  public static Command shell(@CompileTimeConstant String script, Object... values) {
    return shellWith("/bin/sh", script, values);
  }

  /**
   * As {@link #shell}, in another shell of the POSIX family, such as {@code "bash"}.
   *
   * @throws IllegalArgumentException as {@link #shell} does, and for a shell that is known to treat
   *     parameters differently, such as fish or PowerShell
   */
  public static Command shellWith(
      String shell, @CompileTimeConstant String script, Object... values) {
    return of(ShellScript.argv(shell, script, values));
  }

  /**
   * Returns the command that runs {@code mainClass} in a new JVM of this JDK, with this JVM's class
   * path and module path and none of its options.
   *
   * @throws IllegalArgumentException if an argument is null or holds NUL
   */
  public static Command java(Class<?> mainClass, String... args) {
    return of(JavaLaunch.argv(mainClass, args));
  }

  static Command fromTemplate(String template, Object[] values) {
    return new Command(Pipeline.of(Template.expand(template, values)));
  }

  /**
   * Sets the child's directory, and {@code PWD} if that is inherited. Default: the JVM's, to which
   * a relative path is relative. If it is no directory, the run ends as {@code START_FAILED}.
   */
  public Command cwd(Path directory) {
    Objects.requireNonNull(directory, "directory");
    return new Command(pipeline.each(stage -> stage.withDirectory(directory)));
  }

  /**
   * Sets a variable. Default: the JVM's environment.
   *
   * @throws IllegalArgumentException if the name is empty or holds {@code =}, or either holds NUL
   */
  public Command env(String name, String value) {
    return new Command(pipeline.environment(environment -> environment.set(name, value)));
  }

  /**
   * Sets several variables, as {@link #env(String, String)} does.
   *
   * @throws IllegalArgumentException if a name or value is refused
   */
  public Command env(Map<String, String> variables) {
    return new Command(pipeline.environment(environment -> environment.setAll(variables)));
  }

  /**
   * Removes a variable, whether it was inherited or set.
   *
   * @throws IllegalArgumentException if the name is empty or holds {@code =} or NUL
   */
  public Command unsetEnv(String name) {
    return new Command(pipeline.environment(environment -> environment.unset(name)));
  }

  /**
   * Removes every variable, inherited or set so far. The child still gets {@code BROOD_RUN}, by
   * which its descendants are found. Without a {@code PATH}, the program is looked up in {@code
   * /usr/local/bin:/usr/bin:/bin}.
   */
  public Command clearEnv() {
    return new Command(pipeline.environment(environment -> environment.clear()));
  }

  /**
   * Gives {@code text} as stdin, in the command's charset. If that cannot encode it, the run ends
   * as {@code START_FAILED}. Default: no input.
   */
  public Command input(String text) {
    Objects.requireNonNull(text, "text");
    return new Command(pipeline.withStdin(List.of(new Source.Text(text))));
  }

  /** Gives a copy of {@code bytes} as stdin. Default: no input. */
  public Command input(byte[] bytes) {
    ByteBuffer copy = ByteBuffer.wrap(bytes.clone());
    return new Command(pipeline.withStdin(List.of(new Source.Bytes(copy))));
  }

  /**
   * Gives the sources as stdin, one after another. Default: none, so the input ends at once.
   *
   * @throws IllegalArgumentException if {@link Input#pipe()} is not the only source
   */
  public Command stdin(Input... sources) {
    return new Command(pipeline.withStdin(Stream.of(sources).map(Opener::sourceOf).toList()));
  }

  /**
   * Sends stdout to all the targets. Default: {@link Output#capture()}.
   *
   * @throws IllegalArgumentException for no target, a repeated one, or {@link Output#discard()}
   *     beside another
   */
  public Command stdout(Output... targets) {
    return new Command(pipeline.withStdout(open(targets)));
  }

  /**
   * Sends stderr to all the targets. Default: {@link Output#capture()}. On a pipeline, {@link
   * Output#pipe()} offers the stderr of all stages as one stream.
   *
   * @throws IllegalArgumentException as {@link #stdout} does
   */
  public Command stderr(Output... targets) {
    return new Command(pipeline.withStderr(open(targets)));
  }

  /**
   * Sends stderr wherever stdout goes, through the same pipe, so that the order is exact. On a
   * pipeline, every stage's stderr joins the last stage's stdout. This replaces an earlier {@link
   * #stderr}. Default: apart.
   */
  public Command mergeStderr() {
    return new Command(pipeline.withMergedStderr());
  }

  /** Sets the charset of text input and output. Default: UTF-8. Arguments are not affected. */
  public Command charset(Charset charset) {
    return new Command(pipeline.capturing(capturing -> capturing.withCharset(charset)));
  }

  /**
   * Limits what is captured of each stream. One byte more stops the tree and ends the run as {@code
   * OUTPUT_LIMIT}, with the first {@code bytes} kept. Default: 100,000,000. No limit is in effect
   * higher than an array can hold, just under 2 GiB.
   *
   * @throws IllegalArgumentException if {@code bytes} is negative
   */
  public Command maxBuffer(long bytes) {
    return new Command(pipeline.capturing(capturing -> capturing.withLimit(bytes)));
  }

  /** Keeps the final LF or CR LF in the result's text. Default: one is removed. */
  public Command keepFinalNewline() {
    return new Command(pipeline.capturing(capturing -> capturing.keepingFinalNewline()));
  }

  /**
   * Stops the tree if the run has not ended within {@code limit}; it then ends as {@code
   * TIMED_OUT}. A pipeline is stopped whole at the shortest limit of its stages. Default: none.
   *
   * @throws IllegalArgumentException if the limit is zero or negative
   */
  public Command timeout(Duration limit) {
    return new Command(pipeline.lifetime(lifetime -> lifetime.withTimeout(limit)));
  }

  /**
   * Sets how long a tree that is being stopped has between the kill signal and SIGKILL. Default: 5
   * seconds.
   *
   * @throws IllegalArgumentException if the period is negative
   */
  public Command gracePeriod(Duration beforeKill) {
    return new Command(pipeline.lifetime(lifetime -> lifetime.withGrace(beforeKill)));
  }

  /**
   * Sets the signal that asks the tree to end on a timeout, cancel, interrupt or {@code close()}.
   * Default: {@link Signal#TERM}. Any but that and SIGKILL needs {@link Capability#ANY_SIGNAL}.
   */
  public Command killSignal(Signal signal) {
    return new Command(pipeline.lifetime(lifetime -> lifetime.withKillSignal(signal)));
  }

  /**
   * Sets how long to read on when the child has exited and a descendant still holds its stdout or
   * stderr. Then the run ends with {@link Result#heldOpen()} and the descendant is left alone.
   * Default: 1 second. {@code ChronoUnit.FOREVER.getDuration()} is no limit. A pipeline takes the
   * longest of its stages.
   *
   * @throws IllegalArgumentException if the time is negative
   */
  public Command linger(Duration afterExit) {
    return new Command(pipeline.lifetime(lifetime -> lifetime.withLinger(afterExit)));
  }

  /**
   * Sets the exit codes that count as success. Default: 0 alone. On a pipeline, the stages before
   * the last accept 0 as well.
   *
   * @throws IllegalArgumentException if there is no code
   */
  public Command okExitCodes(int... codes) {
    return new Command(pipeline.withOkExitCodes(codes));
  }

  /**
   * Returns a failed run's result instead of throwing {@link CommandException}. A pipeline throws
   * unless each stage that failed is unchecked.
   */
  public Command unchecked() {
    return new Command(pipeline.each(stage -> stage.with(stage.acceptance().unchecked())));
  }

  /**
   * Returns the pipeline in which this command's stdout is the stdin of {@code next}. Each stage
   * keeps its settings. The pipeline fails if any stage fails, but a stage before the last that
   * ends by SIGPIPE, or by a shell's code 141 for it, has not failed.
   *
   * @throws IllegalArgumentException if this command was given a stdout, or {@code next} a stdin
   */
  public Command pipe(Command next) {
    return new Command(pipeline.pipe(next.pipeline));
  }

  /**
   * Runs the command and waits for its end. An interrupt, also one from before the call, stops the
   * tree, ends the run as {@code CANCELED}, and leaves the thread's flag set.
   *
   * @throws CommandException if the run fails, unless the command is {@link #unchecked()}
   * @throws IllegalStateException if a stream is a {@code pipe()}, which needs {@link #start()}, or
   *     one file is both input and output
   * @throws UnsupportedOperationException if a setting needs a missing {@link Capability}
   */
  @CanIgnoreReturnValue
  public Result run() {
    return RunHandle.start(pipeline.withoutOpenPipes("run()")).await();
  }

  /**
   * Starts the command and returns its future result, which fails with {@link CommandException}
   * where {@link #run()} would throw it. Cancelling this future, or completing it by other means,
   * stops the tree in the background; cancelling one derived from it does not.
   *
   * @throws IllegalStateException as {@link #run()} does
   * @throws UnsupportedOperationException as {@link #run()} does
   */
  public CompletableFuture<Result> runAsync() {
    return RunHandle.start(pipeline.withoutOpenPipes("runAsync()")).future();
  }

  /**
   * Starts the command and returns at once.
   *
   * @throws CommandException if it cannot start, unless the command is {@link #unchecked()}
   * @throws IllegalStateException if one file is both input and output
   * @throws UnsupportedOperationException as {@link #run()} does
   */
  public Subprocess start() {
    return new StartedCommand(RunHandle.start(pipeline).requireStarted());
  }

  /**
   * Starts the command and returns the lines of its stdout, without their LF or CR LF. They are
   * read as they are asked for, and the child is held back meanwhile. Stdout is not captured unless
   * {@link #stdout} says so. Close the stream: that stops the tree.
   *
   * <p>If the run fails, the stream throws {@link CommandException} after its last line, unless the
   * command is {@link #unchecked()}. A line of more characters than {@link #maxBuffer} is such a
   * failure.
   *
   * @throws CommandException if it cannot start, unless the command is unchecked
   * @throws IllegalStateException as {@link #run()} does
   * @throws UnsupportedOperationException as {@link #run()} does
   */
  public Stream<String> lines() {
    return RunHandle.start(pipeline.withoutOpenPipes("lines()").offeringStdout())
        .requireStarted()
        .lines();
  }

  /** Returns the command as {@link Result#escapedCommand()} gives it, without its settings. */
  @Override
  public String toString() {
    return pipeline.escaped();
  }

  Command withStreamsAsDefaults() {
    return new Command(pipeline.each(stage -> stage.with(stage.routes().asDefaults())));
  }

  private static List<Target> open(Output[] targets) {
    return Stream.of(targets).map(Opener::targetOf).toList();
  }
}
