/** RestClient, RestTemplate and WebClient. Not API. */
@NullMarked
package dev.ambit.spring.internal.hosts.clients;

import org.jspecify.annotations.NullMarked;
