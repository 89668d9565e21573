/** The annotations with which a library's folder says where its hooks go. None of this is API. */
@NullMarked
package dev.ambit.agent.hook;

import org.jspecify.annotations.NullMarked;
