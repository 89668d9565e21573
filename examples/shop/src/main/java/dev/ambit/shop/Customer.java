package dev.ambit.shop;

/** Who is shopping. A class rather than a record, since a proxy has to extend it. */
class Customer {
  private final String name;

  Customer(String name) {
    this.name = name;
  }

  String name() {
    return name;
  }

  @Override
  public String toString() {
    return name;
  }
}
