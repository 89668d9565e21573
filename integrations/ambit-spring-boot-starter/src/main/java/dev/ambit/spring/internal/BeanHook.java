package dev.ambit.spring.internal;

/**
 * A bean that is shown each of the application's, to add to those of its own host. It is made
 * before any other, so its {@code @Bean} method is static and it asks for the application's beans
 * late.
 */
@FunctionalInterface
public interface BeanHook {
  BeanHook NONE = (bean, name) -> bean;

  /** Returns the bean, or a stand-in for it. It may be shown one bean twice. */
  Object adopt(Object bean, String name);

  /** Is shown a bean that has its properties, before it initialises itself. */
  default void prepare(Object bean, String name) {}

  /**
   * The same as {@link #adopt}, for a bean in a circular reference, which is not yet initialised.
   */
  default Object adoptEarly(Object bean, String name) {
    return adopt(bean, name);
  }

  /** Is shown a test's mock or spy, which must be neither called nor replaced. */
  default void adoptMock(Object mock, String name) {}

  /** Called once all singletons are made. */
  default void started() {}
}
