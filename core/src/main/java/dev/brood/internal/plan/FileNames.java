package dev.brood.internal.plan;

import java.io.File;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** How this JVM turns a file's name into bytes. It follows the locale that the JVM started in. */
public final class FileNames {
  /** A charset that can encode just the names that the JVM can. Windows takes any Unicode. */
  public static final Charset CHARSET =
      File.separatorChar == '\\'
          ? StandardCharsets.UTF_16LE
          : Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));

  private FileNames() {}
}
