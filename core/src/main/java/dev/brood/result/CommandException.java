package dev.brood.result;

/**
 * A run failed. The first line of the message gives the cause and a command that can be pasted into
 * a shell. Then come the head and the tail of the captured stderr and stdout, at most about 2,000
 * characters of each, with control characters made visible. The environment and secrets never
 * appear.
 *
 * <p>{@link #getCause()} is {@link Result#cause()}. If printing that would show a secret, it is a
 * stand-in with the same stack trace and the secret masked.
 */
public class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Result result;

  /** The first line of the message. */
  private final String shortMessage;

  /** Describes {@code result}. */
  public CommandException(Result result) {
    super(FailureMessage.full(result), MaskedCause.of(result));
    this.result = result;
    this.shortMessage = result.toString();
  }

  /**
   * Returns the result, with all the output that was captured.
   *
   * @throws IllegalStateException if this exception was deserialized, which keeps the messages only
   */
  public Result result() {
    if (result == null) {
      throw new IllegalStateException("A deserialized CommandException has no result");
    }
    return result;
  }

  /** Returns the first line of the message: the cause and the command, without any output. */
  public String shortMessage() {
    return shortMessage;
  }
}
