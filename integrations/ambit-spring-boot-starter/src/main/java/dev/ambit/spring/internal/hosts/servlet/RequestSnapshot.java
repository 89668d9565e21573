package dev.ambit.spring.internal.hosts.servlet;

import dev.ambit.servlet.internal.async.CarryingRequest;
import dev.ambit.servlet.internal.context.RequestContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;

/**
 * A request as it was at one hand-off, with nothing in it that a container may recycle. It gives
 * each task a copy of its own.
 *
 * @param admitted whether the request has passed Ambit's filter, and so has its beans in Ambit's
 *     scope
 */
record RequestSnapshot(
    RequestFacts facts,
    CopiedAttributes attributes,
    @Nullable HttpSession session,
    boolean admitted)
    implements Supplier<RequestAttributes> {

  /**
   * The latest, which serves until an attribute changes. Facts are copied once for each wrapper of
   * the request, since a wrapper may change them.
   */
  private record Latest(HttpServletRequest wrapper, RequestSnapshot snapshot) {}

  /**
   * Call it while {@code request} is still being served.
   *
   * @param owner null if the request has not passed Ambit's filter
   */
  static RequestSnapshot of(HttpServletRequest request, @Nullable RequestContext owner) {
    RequestSnapshot latest =
        owner != null && owner.copy instanceof Latest known && known.wrapper == request
            ? known.snapshot
            : null;
    HttpSession session = request.getSession(false);
    if (latest != null && owner != null && !owner.attributesChanged && latest.session == session) {
      return latest;
    }
    RequestFacts facts =
        latest != null && latest.facts.areStillThoseOf(request)
            ? latest.facts
            : new RequestFacts(request);
    if (owner == null) {
      return new RequestSnapshot(facts, new CopiedAttributes(request), session, false);
    }
    owner.copy = null;
    // After the facts, since reading those may set an attribute. Only Ambit's wrapper tells of a
    // change.
    owner.attributesChanged = !CarryingRequest.isIn(request, owner);
    RequestSnapshot snapshot =
        new RequestSnapshot(facts, new CopiedAttributes(request), session, true);
    owner.copy = new Latest(request, snapshot);
    return snapshot;
  }

  @Override
  public RequestAttributes get() {
    return new RequestCopy(new TaskRequest(this));
  }

  RequestSnapshot with(String attribute, @Nullable Object value) {
    return new RequestSnapshot(facts, attributes.with(attribute, value), session, admitted);
  }
}
