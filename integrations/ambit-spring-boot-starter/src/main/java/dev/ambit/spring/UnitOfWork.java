package dev.ambit.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes each call of a bean's method a unit of work, as a request or a message is. Put it on an
 * entry point that Ambit does not know, such as a listener of another broker:
 *
 * <pre>
 * &#64;UnitOfWork
 * public void onMessage(Order order) { ... }
 * </pre>
 *
 * <p>A call begins from the lifespan's state, and never with its caller's variables. It has request
 * beans of its own, shows in the toolbar, and leaves the thread as it found it. It ends when the
 * method returns; tasks that it has handed over keep its beans open.
 *
 * <p>As with {@code @Transactional}, the call must come through the bean's proxy.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface UnitOfWork {}
