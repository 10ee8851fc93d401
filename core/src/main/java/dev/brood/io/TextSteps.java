package dev.brood.io;

import dev.brood.internal.text.LineSplitter;
import dev.brood.internal.text.TextDecoder;
import dev.brood.internal.text.TextEncoder;
import dev.brood.io.Transform.Context;
import dev.brood.io.Transform.Step;
import java.io.IOException;
import java.nio.charset.CodingErrorAction;
import java.util.function.Consumer;

/** The steps between bytes and text. */
final class TextSteps {
  private TextSteps() {}

  static Step<byte[]> decode(Consumer<String> downstream, Context context) {
    TextDecoder decoder = new TextDecoder(context.charset());
    return new Step<>() {
      @Override
      public void accept(byte[] chunk) {
        give(decoder.decode(chunk));
      }

      @Override
      public void finish() {
        give(decoder.end());
      }

      private void give(String text) {
        if (!text.isEmpty()) {
          downstream.accept(text);
        }
      }
    };
  }

  static Step<byte[]> split(Consumer<String> downstream, Context context, boolean keepEnds) {
    TextDecoder decoder = new TextDecoder(context.charset());
    LineSplitter splitter = new LineSplitter(context.maxLineLength(), keepEnds, downstream);
    return new Step<>() {
      @Override
      public void accept(byte[] chunk) throws IOException {
        splitter.feed(decoder.decode(chunk));
      }

      @Override
      public void finish() throws IOException {
        splitter.feed(decoder.end());
        splitter.flush();
      }
    };
  }

  static Step<String> encodeLines(Consumer<byte[]> downstream, Context context) {
    TextEncoder encoder = new TextEncoder(context.charset(), CodingErrorAction.REPORT);
    return new Step<>() {
      @Override
      public void accept(String line) throws IOException {
        giveIfAny(encoder.encode(line.concat("\n")), downstream);
      }

      @Override
      public void finish() throws IOException {
        giveIfAny(encoder.end(), downstream);
      }
    };
  }

  static void giveIfAny(byte[] chunk, Consumer<byte[]> downstream) {
    if (chunk.length > 0) {
      downstream.accept(chunk);
    }
  }
}
