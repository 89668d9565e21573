package dev.ambit.spring.internal.transports;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;

/**
 * Holds if the application has one AllowedBaggage bean, or a primary one, and has not switched it
 * off.
 */
@Retention(RetentionPolicy.RUNTIME)
@ConditionalOnClass(name = "dev.ambit.baggage.AllowedBaggage")
@ConditionalOnBooleanProperty(name = "ambit.baggage.enabled", matchIfMissing = true)
@ConditionalOnSingleCandidate(type = "dev.ambit.baggage.AllowedBaggage")
public @interface ConditionalOnBaggage {}
