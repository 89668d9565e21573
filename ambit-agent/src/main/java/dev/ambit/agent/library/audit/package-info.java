/** Where the audit watches the JDK, the MDC, Spring Security and variables. */
@NullMarked
package dev.ambit.agent.library.audit;

import org.jspecify.annotations.NullMarked;
