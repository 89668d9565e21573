package com.acme.audited;

/** A program that has a thread-local, and no Ambit library. */
final class WithoutAmbit {
  static final ThreadLocal<String> TENANT = new ThreadLocal<>();

  private WithoutAmbit() {}

  public static void main(String[] arguments) {
    TENANT.set("a");
  }
}
