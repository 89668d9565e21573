package dev.ambit.spring.internal.hosts.servlet;

import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import java.io.PrintWriter;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes servlet objects that are harmless to touch: a method with no answer does nothing, and
 * returns nothing, zero or an empty collection.
 */
final class Inert {
  interface Answers {
    @Nullable Object to(String method, @Nullable Object[] arguments);
  }

  static final ServletInputStream NO_INPUT =
      new ServletInputStream() {
        @Override
        public int read() {
          return -1;
        }

        @Override
        public boolean isFinished() {
          return true;
        }

        @Override
        public boolean isReady() {
          return true;
        }

        @Override
        public void setReadListener(ReadListener unused) {}
      };

  private static final ServletOutputStream NO_OUTPUT =
      new ServletOutputStream() {
        @Override
        public void write(int dropped) {}

        @Override
        public boolean isReady() {
          return true;
        }

        @Override
        public void setWriteListener(WriteListener unused) {}
      };

  /** A response that has gone. */
  static final HttpServletResponse RESPONSE =
      of(
          HttpServletResponse.class,
          (method, arguments) ->
              switch (method) {
                case "isCommitted" -> true;
                case "getStatus" -> HttpServletResponse.SC_OK;
                case "getCharacterEncoding" -> "UTF-8";
                case "getLocale" -> Locale.getDefault();
                case "encodeURL", "encodeRedirectURL" -> arguments[0];
                case "getOutputStream" -> NO_OUTPUT;
                case "getWriter" -> new PrintWriter(java.io.Writer.nullWriter());
                default -> null;
              });

  private Inert() {}

  static <T> T of(Class<T> type, Answers answers) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (self, method, arguments) -> {
              Object answer =
                  answers.to(method.getName(), arguments == null ? new Object[0] : arguments);
              return answer != null
                  ? answer
                  : switch (method.getName()) {
                    case "equals" -> self == arguments[0];
                    case "hashCode" -> System.identityHashCode(self);
                    case "toString" -> "a task's " + type.getSimpleName();
                    default -> nothing(method.getReturnType());
                  };
            }));
  }

  private static @Nullable Object nothing(Class<?> type) {
    if (type.isPrimitive() && type != void.class) {
      return java.lang.reflect.Array.get(java.lang.reflect.Array.newInstance(type, 1), 0);
    }
    return type == Collection.class ? List.of() : type == Map.class ? Map.of() : null;
  }
}
