package dev.brood.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ManualTest {
  @TempDir Path directory;
  @AutoClose ExampleCompiler compiler;

  @BeforeEach
  void openCompiler() throws Exception {
    compiler = new ExampleCompiler(directory);
  }

  @ParameterizedTest
  @MethodSource("dev.brood.examples.Page#ofTheManual")
  void everyExampleCompiles(Path file) throws Exception {
    assertThat(compiler.errorsIn(Page.read(file))).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("dev.brood.examples.Page#ofTheManual")
  void everyRelativeLinkResolves(Path file) throws Exception {
    assertThat(Links.brokenIn(Page.read(file))).isEmpty();
  }

  @Test
  void anErrorNamesItsFileAndLine() throws Exception {
    Page page =
        page(
            """
            ```sh
            not Java
            ```
            ```java
            import java.math.BigInteger;

            BigInteger branch = BigInteger.ONE;
            run("ls {}", dir).missing();
            ```
            """);

    assertThat(compiler.errorsIn(page)).singleElement().asString().startsWith(page.file() + ":8: ");
  }

  @Test
  void anExampleCannotUseALaterJava() throws Exception {
    assertThat(compiler.errorsIn(page("```java\nList.of(1).getFirst();\n```\n"))).hasSize(1);
  }

  @Test
  void anExampleMayBeAWholeClass() throws Exception {
    Page page =
        page(
            """
            ```java
            public class Main {
              public static void main(String[] args) {}
            }
            ```
            """);

    assertThat(page.examples()).hasSize(1);
    assertThat(compiler.errorsIn(page)).isEmpty();
  }

  @Test
  void aMissingFileOrHeadingIsABrokenLink() throws Exception {
    Page page =
        page(
            """
            # The `first` heading
            [a](#the-first-heading) [b](page.md) [c](https://example.org/x) `[d](code.md)`
            [`e`](missing.md)
            [f](page.md#missing)
            """);

    assertThat(Links.brokenIn(page))
        .containsExactly(page.file() + ":3: missing.md", page.file() + ":4: page.md#missing");
  }

  private Page page(String text) throws Exception {
    return Page.read(Files.writeString(directory.resolve("page.md"), text));
  }
}
