package dev.brood.cli.harness;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;

/** All that the caller of a process sees. */
public record Exit(int status, String stdout, String stderr) {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  /** A success with nothing on stderr. */
  public static Exit printing(String stdout) {
    return new Exit(0, stdout, "");
  }

  public static Exit silent(int status) {
    return new Exit(status, "", "");
  }

  /** Reads stdout, which must be one document and nothing else. */
  public JsonNode json() throws IOException {
    return JSON.readTree(stdout);
  }
}
