package dev.ambit.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/** Sends a request with curl, copies it, and runs the copy in a shell. */
class CurlTest extends WithToolbar {
  static String run(String script) throws Exception {
    Process shell = new ProcessBuilder("sh").redirectError(ProcessBuilder.Redirect.DISCARD).start();
    try (OutputStream in = shell.getOutputStream()) {
      in.write(script.getBytes(UTF_8));
    }
    return new String(shell.getInputStream().readAllBytes(), UTF_8);
  }

  void echo(boolean bodies) throws Exception {
    Assumptions.assumeTrue(
        File.separatorChar == '/' && !run("command -v curl").isEmpty(), "It needs sh and curl");
    builder.bodies(bodies);
    start(
        (request, response) -> {
          response.setContentType("text/plain;charset=UTF-8");
          Map<String, List<String>> parameters = new TreeMap<>();
          request
              .getParameterMap()
              .forEach((name, values) -> parameters.put(name, List.of(values)));
          response
              .getWriter()
              .print(
                  request.getMethod()
                      + parameters
                      + request.getHeader("X-Name")
                      + new String(request.getInputStream().readAllBytes(), UTF_8));
        });
  }

  String send(String options) throws Exception {
    return run("curl '" + server.uri("/a?n=1") + "' " + options);
  }

  String copy() {
    await().until(() -> toolbar.recorder().latest().end().isPresent());
    return server
        .get("/_ambit/api/requests/" + toolbar.recorder().latest().id() + "/curl", BEARER)
        .body();
  }

  @Test
  void theCopyIsReceivedAsTheOriginalWas() throws Exception {
    echo(true);
    for (String options :
        List.of(
            "-d 'n=2&note=a+%26+b%0Ac&city=Z%C3%BCrich&empty='",
            "-H 'X-Name: Zoë 東京 $(id) it'\\''s'",
            "-X PUT -H 'Content-Type: application/json' -d '{\"a\": \"é\",\n \"b\": \"'\\''\"}'",
            "-X GET -H 'Content-Type: text/plain' -d query",
            "-H 'X-Forwarded-Prefix: /shop'")) {
      String original = send(options);
      String copy = copy();
      assertThat(original).contains("n=[1");
      assertThat(run(copy)).as(copy).isEqualTo(original);
      assertThat(copy).doesNotContain("\n#");
    }
  }

  @Test
  void theCopySaysWhatItLacks() throws Exception {
    echo(true);
    for (Map.Entry<String, String> each :
        Map.of(
                "-H 'Content-Type: text/plain' -d " + "x".repeat(3000),
                "first 2000 bytes",
                "-H 'Content-Type: text/plain' -d \"$(printf '\\377\\001')\"",
                "cannot be pasted",
                "-H 'Content-Type: multipart/mixed; boundary=b' -d x",
                "multipart",
                "-u a:b",
                "masked")
            .entrySet()) {
      send(each.getKey());
      assertThat(copy()).containsPattern("\n# .*" + each.getValue()).doesNotContain("--data");
    }
  }

  @Test
  void behindAProxyItHasThePrefixAndWithoutBodiesItSaysSo() throws Exception {
    echo(false);
    send(
        "-H 'Host: shop.test' -H 'X-Forwarded-Prefix: /shop' -H 'X-Forwarded-Proto: https' -d a=b");
    assertThat(copy())
        .contains("'https://shop.test/shop/a?n=1'", "bodies are not recorded")
        .doesNotContain("X-Forwarded");
  }
}
