/** Reports threads that go on carrying a request long after its end. None of this is API. */
@NullMarked
package dev.ambit.overdue.internal;

import org.jspecify.annotations.NullMarked;
