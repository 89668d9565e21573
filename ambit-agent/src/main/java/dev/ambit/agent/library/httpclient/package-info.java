/** Hooks for java.net.http.HttpClient. */
@NullMarked
package dev.ambit.agent.library.httpclient;

import org.jspecify.annotations.NullMarked;
