package dev.ambit.toolbar.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HtmlPrologTest {
  /** A bar marks where the script belongs. With none, the text must be left alone. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "<!DOCTYPE html><HTML><HEAD>|<title>x",
        "\uFEFF \n<!-- it's <head> -->\n<html data-a=\"<head>\"><head lang='>'>|",
        "<?xml version=\"1.0\"?><html><body class=a>|",
        "<!doctype html><title>a <b> it's</title>|<p>",
        "<!doctype html><script>x = '<head>'</script>|",
        "<!doctype html><h1>|Hello",
        "<head>|",
        "<header><head>",
        "text <html><head>",
        "{\"html\": \"<head>\"}",
        "<>",
        "<!doctype html><!-- <head>"
      })
  void theScriptGoesWhereItCannotChangeThePage(String marked) {
    String text = marked.replace("|", "");
    HtmlProlog prolog = new HtmlProlog();
    HtmlProlog.Verdict verdict = HtmlProlog.Verdict.UNDECIDED;
    int read = 0;
    while (verdict == HtmlProlog.Verdict.UNDECIDED && read < text.length()) {
      verdict = prolog.next(text.charAt(read++));
    }
    assertThat(verdict == HtmlProlog.Verdict.INSERT_HERE ? read : -1)
        .isEqualTo(marked.indexOf('|'));
  }
}
