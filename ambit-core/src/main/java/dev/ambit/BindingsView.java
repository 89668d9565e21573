package dev.ambit;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A context's bindings as a map. Its text gives names only, so that logging one leaks nothing. */
final class BindingsView extends AbstractMap<ContextVar<?>, @Nullable Object> {
  private static final int NAMES_SHOWN = 20;

  private final Context context;

  BindingsView(Context context) {
    this.context = context;
  }

  @Override
  public boolean isEmpty() {
    return context.isEmpty();
  }

  @Override
  public boolean containsKey(@Nullable Object key) {
    return key instanceof ContextVar<?> variable && context.binds(variable);
  }

  @Override
  public @Nullable Object get(@Nullable Object key) {
    return key instanceof ContextVar<?> variable ? context.find(variable, null) : null;
  }

  @Override
  public Set<Entry<ContextVar<?>, @Nullable Object>> entrySet() {
    List<Binding> bindings = context.bindings();
    return new AbstractSet<>() {
      @Override
      public int size() {
        return bindings.size();
      }

      @Override
      public Iterator<Entry<ContextVar<?>, @Nullable Object>> iterator() {
        Iterator<Binding> each = bindings.iterator();
        return new Iterator<>() {
          @Override
          public boolean hasNext() {
            return each.hasNext();
          }

          @Override
          public Entry<ContextVar<?>, @Nullable Object> next() {
            return toEntry(each.next());
          }
        };
      }
    };
  }

  private static Entry<ContextVar<?>, @Nullable Object> toEntry(Binding binding) {
    return new SimpleImmutableEntry<ContextVar<?>, @Nullable Object>(
        binding.variable(), binding.value());
  }

  @Override
  public String toString() {
    return names(context.bindings().stream().map(binding -> binding.variable().name()).toList());
  }

  /** Sorts the names, and cuts a long list short. */
  static String names(Collection<String> names) {
    int more = names.size() - NAMES_SHOWN;
    return names.stream()
        .sorted()
        .limit(NAMES_SHOWN)
        .collect(Collectors.joining(", ", "[", more > 0 ? " and " + more + " more]" : "]"));
  }
}
