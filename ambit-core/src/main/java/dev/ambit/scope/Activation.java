package dev.ambit.scope;

import dev.ambit.scope.internal.LazyScope;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a context says about the active scope of one name. Usually that is the scope itself. */
sealed interface Activation permits Scope, Activation.Lazy, Activation.Pinned {
  record Lazy(LazyScope scope) implements Activation {
    @Override
    public String toString() {
      return "begun when first used";
    }
  }

  /**
   * A scope that is active only while its source gives the id it gave then. Work that rebinds the
   * tenant must get that tenant's components, whatever was entered or held before.
   */
  record Pinned(Scope scope, Instances instances, @Nullable Object sourceId) implements Activation {
    @Override
    public String toString() {
      return scope.toString();
    }

    boolean appliesTo(@Nullable Object currentId) {
      return Objects.equals(sourceId, currentId);
    }
  }
}
