package dev.ambit.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.NodeList;

/**
 * Maven gives an application the nearest version of a library, so a module that brought its host
 * would choose for it.
 */
class HostVersionsTest {
  @Test
  void noModuleBringsTheLibraryThatItIntegrates() throws Exception {
    Set<String> brought = new TreeSet<>();
    for (String module :
        select(Path.of("../pom.xml"), "/project/modules/module[contains(., 'ambit-')]")) {
      select(
              Path.of("..", module, "pom.xml"),
              "/project/dependencies/dependency[groupId != 'dev.ambit' and not(optional = 'true') and (not(scope) or scope = 'compile' or scope = 'runtime')]/artifactId")
          .forEach(library -> brought.add(Path.of(module).getFileName() + ": " + library));
    }
    assertThat(brought)
        .as("What each module needs for itself")
        .containsExactly(
            "ambit-baggage: opentelemetry-api",
            "ambit-inject: jakarta.inject-api",
            "ambit-mcp: slf4j-api",
            "ambit-micrometer: context-propagation",
            "ambit-proxy: byte-buddy",
            "ambit-spring-boot-starter: datasource-proxy");
  }

  private static List<String> select(Path pom, String path) throws Exception {
    NodeList nodes =
        (NodeList)
            XPathFactory.newInstance()
                .newXPath()
                .evaluate(
                    path,
                    DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(pom.toFile()),
                    XPathConstants.NODESET);
    return IntStream.range(0, nodes.getLength())
        .mapToObj(i -> nodes.item(i).getTextContent())
        .toList();
  }
}
