package dev.ambit.toolbar.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ambit.toolbar.internal.panels.request.RequestPanel;
import dev.ambit.toolbar.internal.routes.Routes;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a response gets the bar, finds the place for its script, and keeps the length
 * right.
 */
public final class ScriptInjection {
  private static final int SCANNED = 16_385;
  private static final String POLICY = "Content-Security-Policy";

  private static final List<String> SCRIPTED =
      List.of("HX-Request", "Turbo-Frame", "X-Turbo-Request-Id", "X-Requested-With");

  private final String source;
  private final String id;
  private final @Nullable String refusedForRequest;

  private HtmlProlog prolog = new HtmlProlog();
  private volatile @Nullable String outcome;
  private volatile Runnable lateHeaders = () -> {};
  private boolean started;
  private String tag = "";

  /** The length that the application declared, and the bytes added to it. */
  private long declared = -1;

  private int added;

  ScriptInjection(RequestHead request, String id) {
    this.id = id;
    source = request.publicPath() + Routes.PATH + "/toolbar.js";
    String destination = request.header("Sec-Fetch-Dest");
    if (request.method().equals("HEAD")) {
      refusedForRequest = "A HEAD request has no body.";
    } else if ((destination != null && !destination.equals("document"))
        || SCRIPTED.stream().anyMatch(name -> request.header(name) != null)) {
      refusedForRequest = "It was not a top-level navigation.";
    } else {
      refusedForRequest = null;
    }
  }

  boolean isDecided() {
    return outcome != null;
  }

  /** Returns {@code text} with the script in it, if that goes here. */
  String into(String text, Charset charset, ResponseHead response) {
    int before = isLooking(response) ? find(response, text, charset) : -1;
    return before < 0 ? text : text.substring(0, before) + tag + text.substring(before);
  }

  /** Returns the bytes with the script among them, or null if it does not go here. */
  byte @Nullable [] into(ByteBuffer bytes, ResponseHead response) {
    if (!isLooking(response)) {
      return null;
    }
    ByteBuffer start = bytes.slice(bytes.position(), Math.min(bytes.remaining(), SCANNED));
    int before = find(response, ISO_8859_1.decode(start), null);
    if (before < 0) {
      return null;
    }
    byte[] script = tag.getBytes(ISO_8859_1);
    byte[] changed = new byte[bytes.remaining() + script.length];
    bytes.get(changed, 0, before).get(changed, before + script.length, bytes.remaining());
    System.arraycopy(script, 0, changed, before, script.length);
    return changed;
  }

  /** Returns the length to declare in place of the application's. */
  public long declare(long length) {
    declared = length;
    return length < 0 ? length : length + added;
  }

  /** Tells whether the script may yet go into what is about to be written. */
  private boolean isLooking(ResponseHead response) {
    if (!started) {
      started = true;
      outcome = refusal(response);
    }
    return !isDecided();
  }

  /**
   * Reads what is about to be written.
   *
   * @param charset that of the characters, or null if they are bytes
   * @return how many of them go before the {@link #tag}, or -1 if it does not go here
   */
  private int find(ResponseHead response, CharSequence next, @Nullable Charset charset) {
    for (int i = 0; outcome == null && i < next.length(); i++) {
      switch (prolog.next(next.charAt(i))) {
        case UNDECIDED -> {}
        case NOT_A_DOCUMENT ->
            outcome =
                "It does not begin as an HTML document in an ASCII-based encoding, so it is taken for a fragment.";
        case INSERT_BEFORE_TAG -> {
          int before = i + 1 - prolog.lastTagLength();
          if (before < 0) {
            outcome = "It has no head, and its base element was written in pieces.";
          }
          return before >= 0 && prepare(response, charset) ? before : -1;
        }
        case INSERT_HERE -> {
          return prepare(response, charset) ? i + 1 : -1;
        }
      }
    }
    return -1;
  }

  /**
   * Has {@code writeHeaders} run before the script is made, for a filter that sets its policy as
   * the response is committed.
   */
  public void beforeScript(Runnable writeHeaders) {
    lateHeaders = writeHeaders;
  }

  private boolean prepare(ResponseHead response, @Nullable Charset charset) {
    lateHeaders.run();
    ContentSecurityPolicies policies = ContentSecurityPolicies.of(response.headers(POLICY));
    if (declared >= 0 && response.isCommitted()) {
      outcome = "Its Content-Length was sent before its head.";
    } else if (policies.forbidOwnScripts()) {
      outcome = "Its Content-Security-Policy allows scripts neither from 'self' nor by nonce.";
    } else {
      outcome = RequestPanel.SCRIPT_ADDED;
      tag =
          "<script defer src=\""
              + source.replace("&", "&amp;").replace("\"", "&quot;")
              + "\" data-request=\""
              + id
              + "\""
              + policies.nonce().map(nonce -> " nonce=\"" + nonce + "\"").orElse("")
              + "></script>";
      // The difference leaves out a byte-order mark.
      added =
          charset == null
              ? tag.length()
              : (" " + tag).getBytes(charset).length - " ".getBytes(charset).length;
      if (declared >= 0) {
        response.setContentLength(declared + added);
      }
    }
    return added > 0;
  }

  public void startOver(ResponseHead response) {
    boolean lengthened = added > 0;
    added = 0;
    if (!response.hasContentLength()) {
      declared = -1;
    } else if (lengthened && declared >= 0) {
      response.setContentLength(declared);
    }
    prolog = new HtmlProlog();
    outcome = null;
    started = false;
  }

  /** Says whether the page got the bar, and if not, why. */
  String outcome(ResponseHead response) {
    String why = outcome != null ? outcome : refusal(response);
    if (why == null) {
      why =
          started
              ? "It ended before a place for the script."
              : "Its body was not written through the filter's response, as when the container makes it.";
    }
    ContentSecurityPolicies sent = ContentSecurityPolicies.of(response.headers(POLICY));
    if (why.equals(RequestPanel.SCRIPT_ADDED)
        && (sent.forbidOwnScripts()
            || (sent.nonce().filter(nonce -> !tag.contains(nonce)).isPresent()
                && sent.needNonce()))) {
      why =
          "Its Content-Security-Policy was set after its head was written, and does not allow the script.";
    }
    return why.equals(RequestPanel.SCRIPT_ADDED) ? why : "No bar. " + why;
  }

  private @Nullable String refusal(ResponseHead response) {
    int status = response.status();
    if (refusedForRequest != null) {
      return refusedForRequest;
    }
    if (status < 200 || (status >= 204 && status <= 206) || (status >= 300 && status < 400)) {
      return "A " + status + " response is not a whole page.";
    }
    if (!startsWith(response.header("Content-Type"), "text/html")) {
      return "It is not HTML.";
    }
    if (startsWith(response.header("Content-Disposition"), "attachment")) {
      return "It is an attachment.";
    }
    String encoding = response.header("Content-Encoding");
    return encoding == null || encoding.equalsIgnoreCase("identity")
        ? null
        : "It was already compressed.";
  }

  private static boolean startsWith(@Nullable String header, String prefix) {
    return header != null && header.strip().regionMatches(true, 0, prefix, 0, prefix.length());
  }
}
