package dev.brood;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.brood.internal.endpoint.Coupling;
import dev.brood.internal.endpoint.Opener;
import dev.brood.internal.life.RunHandle;
import dev.brood.internal.life.Splice;
import dev.brood.io.Link;
import dev.brood.io.Port;
import dev.brood.result.CommandException;
import dev.brood.result.Result;
import java.util.List;

/**
 * A pipe between processes that are already running. Each source must have {@code Output.pipe()}
 * and each target {@code Input.pipe()} on the linked port, and the caller leaves those streams
 * alone meanwhile. The bytes pass through the JVM; {@link Command#pipe} keeps them in the kernel.
 *
 * <p>The targets' input ends when every source's output has. When no target takes more, the sources
 * get SIGPIPE, which is no failure. Each process keeps its own settings and lifetime.
 */
public final class Joint {
  private final Splice splice;

  private Joint(Splice splice) {
    this.splice = splice;
  }

  /**
   * Joins the stdout of {@code source}, from its first unread byte, to the stdin of {@code target}.
   *
   * @throws IllegalStateException if a port has no {@code pipe()}, or is in another joint
   * @throws IllegalArgumentException if a subprocess is not from {@link Command#start()}
   */
  public static Joint of(Subprocess source, Subprocess target) {
    return of(List.of(source), List.of(target), Link.from(Port.STDOUT));
  }

  /**
   * Joins every source to every target. Each target gets all the bytes, at the pace of the slowest.
   * Those of different sources interleave as they arrive.
   *
   * @throws IllegalStateException if a port has no {@code pipe()}, or is in another joint
   * @throws IllegalArgumentException if a list is empty, or a subprocess is not from {@link
   *     Command#start()}
   */
  public static Joint of(List<Subprocess> sources, List<Subprocess> targets, Link link) {
    return new Joint(
        new Splice(runsOf(sources), runsOf(targets), Opener.open(link, Coupling.class)));
  }

  /**
   * Waits for the end of every side, and returns their result as that of a pipeline: the targets'
   * stdout, one after another, and the status of the first that failed. An interrupt stops them
   * all.
   *
   * @throws CommandException if a side failed that is not unchecked
   */
  @CanIgnoreReturnValue
  public Result await() {
    return splice.await();
  }

  /**
   * Stops the copying, and returns when it has stopped. No byte is lost, unless a transform of the
   * link was holding it. All sides keep running with their ports open, to be read, written, closed
   * or joined anew.
   */
  public void unpipe() {
    splice.unpipe();
  }

  private static List<RunHandle> runsOf(List<Subprocess> processes) {
    return processes.stream().map(StartedCommand::runOf).toList();
  }
}
