package dev.ambit.baggage;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The hosts that are sent baggage, and the callers that are believed. Null stands for all. */
record Parties(@Nullable List<String> hosts, @Nullable List<Network> callers) {
  private static final Pattern HOST =
      Pattern.compile("(\\*\\.)?[\\w-]+(\\.[\\w-]+)*|\\[[\\p{XDigit}:.]+]");

  /** Only these reach InetAddress, which would look a name up. */
  private static final Pattern LITERAL =
      Pattern.compile(
          "((25[0-5]|2[0-4]\\d|1?\\d?\\d)\\.){3}(25[0-5]|2[0-4]\\d|1?\\d?\\d)|\\p{XDigit}*:[\\p{XDigit}:.]+");

  record Network(int length, int ignoredBits, BigInteger prefix) {
    boolean contains(byte[] address) {
      return address.length == length
          && new BigInteger(1, address).shiftRight(ignoredBits).equals(prefix);
    }
  }

  Parties to(String... names) {
    List<String> all = new ArrayList<>(hosts == null ? List.of() : hosts);
    for (String name : names) {
      if (!HOST.matcher(name).matches()) {
        throw new IllegalArgumentException(
            "'"
                + name
                + "' is not a host. Write it as billing.acme.com or *.acme.com, with no scheme or port.");
      }
      all.add(name.toLowerCase(Locale.ROOT));
    }
    return new Parties(List.copyOf(all), callers);
  }

  Parties from(String... networks) {
    List<Network> all = new ArrayList<>(callers == null ? List.of() : callers);
    for (String network : networks) {
      String[] parts = network.split("/", 2);
      byte[] address = parse(parts[0]);
      int ignored =
          address == null
              ? -1
              : parts.length == 1
                  ? 0
                  : parts[1].matches("\\d{1,3}")
                      ? 8 * address.length - Integer.parseInt(parts[1])
                      : -1;
      if (address == null || ignored < 0) {
        throw new IllegalArgumentException(
            "'"
                + network
                + "' is not an address or a network. Write it as 10.1.2.3 or 10.0.0.0/8.");
      }
      all.add(new Network(address.length, ignored, new BigInteger(1, address).shiftRight(ignored)));
    }
    return new Parties(hosts, List.copyOf(all));
  }

  boolean reaches(String host) {
    String name = host.toLowerCase(Locale.ROOT);
    return hosts == null
        || hosts.stream()
            .anyMatch(
                allowed ->
                    allowed.startsWith("*")
                        ? name.endsWith(allowed.substring(1))
                        : name.equals(allowed));
  }

  boolean believes(@Nullable String peer) {
    if (callers == null) {
      return true;
    }
    byte[] address = peer == null ? null : parse(peer.replaceAll("^\\[|(%\\w+)?]?$", ""));
    return address != null && callers.stream().anyMatch(network -> network.contains(address));
  }

  private static byte @Nullable [] parse(String address) {
    try {
      return LITERAL.matcher(address).matches()
          ? InetAddress.getByName(address.contains(":") ? "[" + address + "]" : address)
              .getAddress()
          : null;
    } catch (UnknownHostException malformed) {
      return null;
    }
  }
}
