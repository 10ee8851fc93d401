package dev.brood.io;

import dev.brood.internal.text.LineSplitter;
import dev.brood.internal.text.TextEncoder;
import dev.brood.io.Transform.Context;
import dev.brood.io.Transform.Step;
import java.io.IOException;
import java.nio.charset.CodingErrorAction;
import java.util.function.Consumer;

/** Runs a transform of lines between two streams of bytes. It gives whole lines, in batches. */
final class LineRewriter implements Step<byte[]> {
  private static final int BATCH_CHARACTERS = 65_536;

  private final Consumer<byte[]> downstream;
  private final TextEncoder encoder;
  private final Step<byte[]> splitter;
  private final Step<String> lines;
  private final StringBuilder batch = new StringBuilder();
  private String lineEnd = "\n";

  LineRewriter(Transform<String, String> transform, Consumer<byte[]> downstream, Context context)
      throws IOException {
    this.downstream = downstream;
    // Not strict: invalid input has become U+FFFD, which the charset may lack.
    this.encoder = new TextEncoder(context.charset(), CodingErrorAction.REPLACE);
    this.lines = transform.open(Chain.feeding(this::give), context);
    this.splitter = TextSteps.split(Chain.feeding(this::take), context, true);
  }

  @Override
  public void accept(byte[] chunk) throws IOException {
    try {
      splitter.accept(chunk);
    } finally {
      flush(); // The lines before one that throws are still owed.
    }
  }

  @Override
  public void finish() throws IOException {
    try {
      splitter.finish();
      lines.finish();
    } finally {
      flush();
    }
    TextSteps.giveIfAny(encoder.end(), downstream);
  }

  @Override
  public void abort() {
    lines.abort();
  }

  private void take(String line) throws IOException {
    int end = line.length() - LineSplitter.endLength(line);
    if (end < line.length()) {
      lineEnd = line.substring(end);
    }
    lines.accept(line.substring(0, end));
  }

  private void give(String line) throws IOException {
    if (batch.append(line).append(lineEnd).length() >= BATCH_CHARACTERS) {
      flush();
    }
  }

  private void flush() throws IOException {
    String text = batch.toString();
    batch.setLength(0);
    TextSteps.giveIfAny(encoder.encode(text), downstream);
  }
}
