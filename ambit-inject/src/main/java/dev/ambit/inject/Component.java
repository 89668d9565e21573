package dev.ambit.inject;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Marks a class as a component, to be given to {@link Container.Builder#add}. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Component {
  /** "singleton", "prototype" for a new instance each time, or the name of a scope. */
  String scope() default "singleton";

  /** Whether others are given a proxy to the current instance, so that they may outlive it. */
  boolean proxied() default false;
}
