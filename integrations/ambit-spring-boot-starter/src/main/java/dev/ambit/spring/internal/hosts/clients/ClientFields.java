package dev.ambit.spring.internal.hosts.clients;

import dev.ambit.common.internal.ApplicationCode;
import dev.ambit.spring.internal.Mocks;
import dev.ambit.spring.internal.PrivateMember;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.aop.framework.AopProxyUtils;

/** Finds the HTTP clients that the application makes itself, and keeps in a bean. */
final class ClientFields {
  private ClientFields() {}

  static List<Object> of(Object bean) {
    Object target = Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(bean), bean);
    return !ApplicationCode.contains(target.getClass())
        ? List.of()
        : PrivateMember.fields(
                target.getClass(),
                field ->
                    field
                        .getType()
                        .getName()
                        .matches(
                            "org\\.springframework\\.web\\.(reactive\\.function\\.)?client\\..*"))
            .stream()
            .flatMap(field -> Stream.ofNullable(field.get(target)))
            .filter(client -> !Mocks.isOne(client))
            .toList();
  }
}
