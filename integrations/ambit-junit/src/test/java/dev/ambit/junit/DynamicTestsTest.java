package dev.ambit.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.ambit.ContextVar;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(AmbitExtension.class)
class DynamicTestsTest {
  static final ContextVar<String> V = ContextVar.named("v");

  @TestFactory
  Stream<DynamicTest> eachSeesItsFactorysValuesAndNoSiblings() {
    V.set("factory");
    return Stream.of("one", "two")
        .map(
            name ->
                dynamicTest(
                    name,
                    () -> {
                      assertThat(V.get()).isEqualTo("factory");
                      V.set(name);
                    }));
  }
}
