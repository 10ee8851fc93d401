package dev.brood;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.CompileTimeConstant;
import dev.brood.result.CommandException;
import dev.brood.result.Result;
import java.util.Objects;
import java.util.function.UnaryOperator;

/**
 * Makes commands that share settings. Immutable and thread-safe.
 *
 * <pre>{@code
 * Runner repo = Brood.with(command -> command.cwd(checkout).env("GIT_PAGER", "cat"));
 * repo.run("git fetch {}", remote);
 * }</pre>
 *
 * <p>The defaults are applied as the command is made, so what is set on the command later wins.
 * Variables of the environment merge by name. A default for stdin or stdout gives way to a pipe.
 */
public final class Runner {
  private final UnaryOperator<Command> defaults;

  Runner(UnaryOperator<Command> defaults) {
    this.defaults = Objects.requireNonNull(defaults, "defaults");
  }

  /**
   * As {@link Brood#command}, with this runner's defaults.
   *
   * @throws IllegalArgumentException if the template or a value is refused
   */
  public Command command(@CompileTimeConstant String template, Object... values) {
    return command(Brood.command(template, values));
  }

  /**
   * Applies this runner's defaults to a command that was made another way, such as by {@link
   * Command#of} or {@link Command#shell}. They replace what it already has, so give it its own
   * settings afterwards.
   */
  public Command command(Command command) {
    return apply(defaults, command).withDefaultStreamsOver(command);
  }

  /**
   * As {@link Brood#run}, with this runner's defaults.
   *
   * @throws CommandException if the run fails, unless the defaults say {@code unchecked()}
   * @throws IllegalArgumentException if the template or a value is refused
   */
  @CanIgnoreReturnValue
  public Result run(@CompileTimeConstant String template, Object... values) {
    return command(template, values).run();
  }

  /** Returns a runner that applies this one's defaults and then {@code more}. */
  public Runner with(UnaryOperator<Command> more) {
    Objects.requireNonNull(more, "defaults");
    return new Runner(command -> apply(more, apply(defaults, command)));
  }

  private static Command apply(UnaryOperator<Command> defaults, Command command) {
    return Objects.requireNonNull(defaults.apply(command), "A runner's defaults returned null");
  }
}
