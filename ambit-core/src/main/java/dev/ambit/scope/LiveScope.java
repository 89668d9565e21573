package dev.ambit.scope;

import java.time.Duration;

/**
 * A scope that is not closed, as {@link Scopes#live()} found it.
 *
 * @param name its name
 * @param id its id
 * @param age the time since it began
 * @param users how many frames and holds keep it open
 * @param ended whether it has been ended, and only waits for its users to leave
 */
public record LiveScope(String name, Object id, Duration age, int users, boolean ended) {}
