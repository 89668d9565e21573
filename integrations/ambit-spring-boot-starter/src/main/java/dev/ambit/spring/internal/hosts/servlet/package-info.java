/**
 * Servlet requests: their boundary, beans, baggage and toolbar, and the copy that a task gets. Not
 * API.
 */
@NullMarked
package dev.ambit.spring.internal.hosts.servlet;

import org.jspecify.annotations.NullMarked;
