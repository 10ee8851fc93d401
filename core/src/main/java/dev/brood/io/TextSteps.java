package dev.brood.io;

import dev.brood.internal.text.Excerpt;
import dev.brood.internal.text.LineSplitter;
import dev.brood.internal.text.TextDecoder;
import dev.brood.internal.text.TextEncoder;
import dev.brood.io.Transform.Context;
import dev.brood.io.Transform.Step;
import java.io.IOException;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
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

  static Step<byte[]> prefix(String prefix, Consumer<byte[]> downstream, Context context)
      throws IOException {
    if (!Excerpt.isAsciiCompatible(context.charset())) {
      return new LineRewriter(Transform.map(prefix::concat), downstream, context);
    }
    // Latin-1 maps each byte to one character and back.
    String bytes = new String(prefix.getBytes(context.charset()), StandardCharsets.ISO_8859_1);
    return new LineRewriter(
        Transform.map(bytes::concat),
        downstream,
        new Context(StandardCharsets.ISO_8859_1, context.maxLineLength()));
  }

  static void giveIfAny(byte[] chunk, Consumer<byte[]> downstream) {
    if (chunk.length > 0) {
      downstream.accept(chunk);
    }
  }
}
