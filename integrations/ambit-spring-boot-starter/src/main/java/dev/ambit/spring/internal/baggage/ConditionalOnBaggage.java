package dev.ambit.spring.internal.baggage;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;

/** Holds if the application has one AllowedBaggage bean, or a primary one. */
@Retention(RetentionPolicy.RUNTIME)
@ConditionalOnSingleCandidate(type = "dev.ambit.baggage.AllowedBaggage")
@interface ConditionalOnBaggage {}
