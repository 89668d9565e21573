package dev.ambit.agent.hook;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Has a class call this public static method. Each parameter says what it takes, with {@link This},
 * {@link Argument}, {@link Field}, {@link StaticField}, {@link AddedField} or {@link Result}. Its
 * type is that of the value or a supertype, and must be one of {@code java.base}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Hook {
  /** Stands, as a type, for any class that has an {@code execute(Runnable)} or runs its tasks. */
  String ANY_EXECUTOR = "*";

  /** The binary names of the classes to patch, in whichever class loader. */
  String[] type();

  /**
   * The methods to patch, which must all exist. A name means every overload. To choose one, add its
   * parameters' simple names: {@code "sched(TimerTask, long, long)"}.
   */
  String[] method();

  /** Where in the method the hook goes. */
  Place at();

  /** The name of the called method, for the places that are at a call. */
  String call() default "";

  /**
   * Whether some versions of the library lack a class or a method, and go without the hook there.
   */
  boolean optional() default false;

  /** The first version of Java that has the method. */
  int since() default 0;

  /**
   * Whether the hook also goes into a subclass's override, once a hook asks for that class. Such a
   * hook cannot take a field.
   */
  boolean overrides() default false;
}
