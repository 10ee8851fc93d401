package dev.brood.examples;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Follows a page's relative links to their files and headings. */
final class Links {
  private static final Pattern CODE = Pattern.compile("(`+).+?\\1");
  private static final Pattern LINK = Pattern.compile("(?:]\\(|^\\[[^]]+]: +)([^)\\s]+)");
  private static final Pattern HEADING = Pattern.compile("#+ +(.*)");

  private Links() {}

  /** Returns each link that leads nowhere as {@code file:line: link}. */
  static List<String> brokenIn(Page page) throws IOException {
    List<String> broken = new ArrayList<>();
    for (int i = 0; i < page.prose().size(); i++) {
      Matcher link = LINK.matcher(CODE.matcher(page.prose().get(i)).replaceAll(""));
      while (link.find()) {
        URI target = URI.create(link.group(1));
        if (!target.isAbsolute() && !resolves(target, page.file())) {
          broken.add(page.file() + ":" + (i + 1) + ": " + target);
        }
      }
    }
    return broken;
  }

  private static boolean resolves(URI link, Path from) throws IOException {
    Path file = link.getPath().isEmpty() ? from : from.resolveSibling(link.getPath());
    return Files.exists(file)
        && (link.getFragment() == null
            || !Page.isMarkdown(file)
            || anchorsOf(Page.read(file)).contains(link.getFragment()));
  }

  /** Names the headings as GitHub does. */
  private static Set<String> anchorsOf(Page page) {
    Set<String> anchors = new HashSet<>();
    for (String line : page.prose()) {
      Matcher heading = HEADING.matcher(line);
      if (heading.matches()) {
        String words = heading.group(1).strip().toLowerCase(Locale.ROOT);
        String name = words.replaceAll("[^\\p{L}\\p{N}_ -]", "").replace(' ', '-');
        String anchor = name;
        for (int repeat = 1; !anchors.add(anchor); repeat++) {
          anchor = name + "-" + repeat;
        }
      }
    }
    return anchors;
  }
}
