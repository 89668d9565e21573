package dev.ambit.toolbar.internal.panels.sql;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.ResultSet;
import net.ttddyy.dsproxy.proxy.ResultSetProxyLogic;
import org.jspecify.annotations.Nullable;

/** Counts the rows that are read from a query's result. */
record RowCounter(ResultSet rows, @Nullable Query query) implements ResultSetProxyLogic {
  RowCounter {
    if (query != null) {
      query.rows.compareAndSet(-1, 0);
    }
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
      throws Throwable {
    if (method.getName().equals("getTarget")) {
      return rows;
    }
    if (method.getName().equals("equals") && arguments != null) {
      return proxy == arguments[0];
    }
    try {
      Object result = method.invoke(rows, arguments);
      if (query != null && method.getName().equals("next") && result.equals(true)) {
        query.rows.incrementAndGet();
      }
      return result;
    } catch (InvocationTargetException e) {
      throw requireNonNull(e.getCause());
    }
  }
}
