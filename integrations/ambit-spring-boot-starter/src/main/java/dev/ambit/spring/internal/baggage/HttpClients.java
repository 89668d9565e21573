package dev.ambit.spring.internal.baggage;

import static java.util.Objects.requireNonNull;

import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.baggage.BaggageInterceptor;
import dev.ambit.spring.internal.BeanFields;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;

/**
 * Adds the baggage to Spring's HTTP clients and their builders: those that are beans, and those in
 * the fields of the application's beans.
 */
@SuppressWarnings("removal") // RestTemplate
final class HttpClients implements BeanPostProcessor {
  private static final boolean REACTIVE =
      ClassUtils.isPresent(
          "org.springframework.web.reactive.function.client.WebClient",
          HttpClients.class.getClassLoader());

  private final ClientHttpRequestInterceptor interceptor;
  private final org.springframework.http.client.ClientHttpRequestInitializer initializer;
  private final UnaryOperator<Object> reactive;

  HttpClients(Supplier<AllowedBaggage> baggage) {
    interceptor =
        (request, body, execution) ->
            new BaggageInterceptor(baggage.get()).intercept(request, body, execution);
    initializer =
        request ->
            baggage
                .get()
                .injectFor(
                    Objects.toString(request.getURI().getHost(), ""),
                    request.getHeaders().getValuesAsList(AllowedBaggage.HEADER))
                .ifPresent(value -> request.getHeaders().set(AllowedBaggage.HEADER, value));
    reactive = REACTIVE ? new WebClients(baggage)::adopt : UnaryOperator.identity();
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    BeanFields.ofClients(
        bean,
        (owner, field) -> {
          Object client = ReflectionUtils.getField(field, owner);
          Object adopted = client == null ? null : adopt(client);
          if (client != null && adopted != null && adopted != client) {
            // The field may be static or a record's, so the client takes on its copy's settings.
            ReflectionUtils.doWithFields(
                client.getClass(),
                setting -> {
                  setting.setAccessible(true);
                  setting.set(client, setting.get(adopted));
                },
                setting -> !Modifier.isStatic(setting.getModifiers()));
          }
        });
    return adopt(bean);
  }

  /** Returns the object itself if that can be changed, or has the baggage already. */
  private Object adopt(Object bean) {
    if (bean instanceof RestTemplate template
        && template.getInterceptors().isEmpty()
        && template.getObservationRegistry()
            == io.micrometer.observation.ObservationRegistry.NOOP) {
      // With no tracing to come after, it is spared an interceptor, which would hide its request
      // factory's class.
      if (!template.getClientHttpRequestInitializers().contains(initializer)) {
        template.getClientHttpRequestInitializers().add(initializer);
      }
    } else if (bean instanceof RestTemplate template
        && !template.getInterceptors().contains(interceptor)) {
      List<ClientHttpRequestInterceptor> all = new ArrayList<>(template.getInterceptors());
      all.add(interceptor);
      template.setInterceptors(all);
    } else if (bean instanceof RestClient.Builder builder) {
      addTo(builder);
    } else if (bean instanceof RestClient client
        && client.getClass().getName().endsWith(".DefaultRestClient")) {
      RestClient.Builder copy = client.mutate();
      return addTo(copy) ? copy.build() : client;
    } else if (bean.getClass()
        .getName()
        .matches("org\\.springframework\\.boot\\..*\\.RestTemplateBuilder")) {
      // Boot 3 and 4 keep it in different packages.
      return requireNonNull(
          ReflectionUtils.invokeMethod(
              requireNonNull(
                  ReflectionUtils.findMethod(
                      bean.getClass(), "additionalInterceptors", Collection.class)),
              bean,
              List.of(interceptor)));
    }
    return reactive.apply(bean);
  }

  private boolean addTo(RestClient.Builder builder) {
    boolean[] added = {false};
    builder.requestInterceptors(
        all -> added[0] = !all.contains(interceptor) && all.add(interceptor));
    return added[0];
  }
}
