package dev.ambit.benchmarks.proxy;

/** The object behind the proxies. */
public class Counter {
  private int count;

  public int next() {
    return ++count;
  }
}
