package dev.ambit.inject;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Marks a method that makes a component of its return type. Its parameters are injected. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Provides {
  /** As {@link Component#scope}. */
  String scope() default "singleton";

  /** As {@link Component#proxied}. */
  boolean proxied() default false;
}
