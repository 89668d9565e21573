package dev.ambit.agent.hook;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks the public class that holds one library's {@link Hook}s. They work together: if one does
 * not fit, the agent warns once and carries nothing through that library.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Library {
  /** What a warning calls it. */
  String value();

  /**
   * The classes that gain an {@link AddedField}, unless they were loaded before the agent started.
   */
  String[] addsFieldTo() default {};

  /**
   * Whether the library, left alone, runs one request's work on a thread that carries another's
   * context. If such a library does not fit, the agent carries nothing at all.
   */
  boolean essential() default false;
}
