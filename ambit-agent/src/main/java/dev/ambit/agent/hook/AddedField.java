package dev.ambit.agent.hook;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Stands for the field of type Object that {@link Library#addsFieldTo} gives the patched class. On
 * a parameter it takes the field's value. On a hook it stores the hook's result there.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.PARAMETER, ElementType.METHOD})
public @interface AddedField {
  /** The field's name. */
  String NAME = "ambit$context";
}
