package dev.brood;

import static dev.brood.support.Failures.failureOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.result.Result;
import dev.brood.support.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which file a program's name means, and where it runs. */
class ProgramLookupTest {
  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void programIsFoundInThePathOfTheChild() throws Exception {
    tool("bin/tool");

    assertThat(Command.of("tool").env("PATH", path("bin")).run().stdout()).isEqualTo("bin/tool");
  }

  @Test
  void pathOfTheJvmIsNoFallback() {
    assertThat(failureOf(Command.of("true").env("PATH", path("bin"))).result().errno())
        .contains("ENOENT");
  }

  @Test
  void firstEntryThatCanRunWins() throws Exception {
    sandbox.write("plain/tool", "");
    Files.createDirectories(sandbox.path("directory/tool"));
    tool("first/tool");
    tool("second/tool");
    String path = path("missing", "plain/tool", "plain", "directory", "first", "second");

    assertThat(Command.of("tool").env("PATH", path).run().stdout()).isEqualTo("first/tool");
  }

  @Test
  void lookupSeesProgramsComeAndGo() throws Exception {
    Command command = Command.of("tool").env("PATH", path("first", "second"));
    assertThat(failureOf(command).result().errno()).contains("ENOENT");

    tool("second/tool");
    assertThat(command.run().stdout()).isEqualTo("second/tool");

    tool("first/tool");
    assertThat(command.run().stdout()).isEqualTo("first/tool");

    Files.delete(sandbox.path("first/tool"));
    assertThat(command.run().stdout()).isEqualTo("second/tool");
  }

  @ParameterizedTest
  @ValueSource(strings = {".:/usr/bin:/bin", ":/usr/bin:/bin", "/none::/bin", "bin:/usr/bin:/bin"})
  void relativeEntriesOfPathAreIgnored(String path) throws Exception {
    tool("ls");
    tool("bin/ls");
    Runner here = Brood.with(command -> command.cwd(sandbox.directory()).env("PATH", path));

    assertThat(here.run("ls").stdoutLines()).containsExactly("bin", "ls");
    assertThat(here.run("./ls").stdout()).isEqualTo("ls");
  }

  @Test
  void emptyPathDoesNotMeanTheDirectory() throws Exception {
    tool("tool");
    Command command = Command.of("tool").cwd(sandbox.directory()).env("PATH", "");

    assertThat(failureOf(command).result().errno()).contains("ENOENT");
  }

  @Test
  void withoutAPathTheSystemDirectoriesAreSearched() {
    assertThat(Brood.command("echo hi").clearEnv().run().stdout()).isEqualTo("hi");
    assertThat(failureOf(Command.of("no-such-program").unsetEnv("PATH")))
        .hasMessageContaining("/usr/local/bin:/usr/bin:/bin");
  }

  @Test
  void relativeProgramIsRelativeToTheDirectoryOfTheChild() throws Exception {
    tool("bin/tool");

    assertThat(Command.of("bin/tool").cwd(sandbox.directory()).run().stdout())
        .isEqualTo("bin/tool");
    assertThat(Command.of("../bin/tool").cwd(sandbox.path("bin")).run().stdout())
        .isEqualTo("bin/tool");
  }

  @Test
  void dotDotAfterASymbolicLinkMeansWhatItMeansToTheSystem() throws Exception {
    tool("tool");
    tool("real/tool");
    Path inner = Files.createDirectories(sandbox.path("real/inner"));
    Path link = Files.createSymbolicLink(sandbox.path("link"), inner);

    assertThat(Command.of("../tool").cwd(link).run().stdout()).isEqualTo("real/tool");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a b", "a=b", "-i", "$(id)", "it's"})
  void programWithAnOddNameRuns(String name) throws Exception {
    sandbox.executable(name, "#!/bin/sh\necho \"ran $1\"\n");

    assertThat(Command.of("./" + name, "x=y").cwd(sandbox.directory()).run().stdout())
        .isEqualTo("ran x=y");
    assertThat(Command.of(name, "x=y").env("PATH", path("")).run().stdout()).isEqualTo("ran x=y");
  }

  @Test
  void childRunsInTheDirectoryOfTheJvmByDefault() throws Exception {
    Result result = Brood.run("pwd -P");

    assertThat(result.stdout()).isEqualTo(Path.of("").toRealPath().toString());
    assertThat(result.cwd()).isEqualTo(Path.of("").toAbsolutePath());
  }

  @Test
  void relativeDirectoryIsRelativeToTheJvmAndReportedAbsolute() throws Exception {
    Path relative = Path.of("").toRealPath().relativize(sandbox.directory());

    Result result = Brood.command("pwd -P").cwd(Path.of("/usr")).cwd(relative).run();

    assertThat(result.stdout()).isEqualTo(sandbox.directory().toString());
    assertThat(result.cwd()).isAbsolute();
    assertThat(result.cwd().toRealPath()).isEqualTo(sandbox.directory());
  }

  private void tool(String name) throws IOException {
    sandbox.executable(name, "#!/bin/sh\necho " + name + "\n");
  }

  private String path(String... directories) {
    return Stream.of(directories)
        .map(name -> sandbox.path(name).toString())
        .collect(Collectors.joining(":"));
  }
}
