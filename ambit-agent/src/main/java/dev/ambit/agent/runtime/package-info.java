/**
 * What the libraries' hooks share. These classes and the libraries' are renamed into {@code
 * java.util.concurrent} when the agent starts, so they may refer only to {@code java.base} and to
 * each other, and none may extend another. Nothing here takes a lock that all submissions share.
 * None of it is API.
 */
@NullMarked
package dev.ambit.agent.runtime;

import org.jspecify.annotations.NullMarked;
