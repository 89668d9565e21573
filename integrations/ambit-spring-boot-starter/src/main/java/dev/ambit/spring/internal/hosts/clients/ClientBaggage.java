package dev.ambit.spring.internal.hosts.clients;

import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.transports.Baggage;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpRequestInitializer;
import org.springframework.http.client.observation.ClientRequestObservationContext;
import org.springframework.util.ClassUtils;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;

/**
 * Adds the baggage to Spring's HTTP clients and their builders: those from Boot, those that are
 * beans, and those in the fields of the application's beans. A blocking client gets an initializer,
 * since an interceptor would make it buffer each body.
 */
@SuppressWarnings("removal") // RestTemplate
final class ClientBaggage implements BeanHook {
  private static final ClassLoader LOADER = ClientBaggage.class.getClassLoader();

  /** Boot 4's, and then Boot 3's. */
  private static final List<String> CUSTOMIZERS =
      List.of(
          "restclient.RestClientCustomizer",
          "restclient.RestTemplateCustomizer",
          "webclient.WebClientCustomizer",
          "web.client.RestClientCustomizer",
          "web.client.RestTemplateCustomizer",
          "web.reactive.function.client.WebClientCustomizer");

  private final ClientHttpRequestInitializer initializer;
  private final AfterTracing afterTracing;
  private final Predicate<Object> reactive;
  private final Coverage coverage;

  ClientBaggage(ConfigurableListableBeanFactory beans) {
    Baggage baggage = new Baggage(beans);
    coverage = Coverage.of(beans);
    initializer = request -> baggage.writeOn(request.getURI(), request.getHeaders());
    afterTracing = new AfterTracing(baggage);
    boolean hasWebClient =
        ClassUtils.isPresent("org.springframework.web.reactive.function.client.WebClient", LOADER);
    reactive = hasWebClient ? new WebClientBaggage(baggage)::addTo : other -> false;
    Class<?>[] present =
        CUSTOMIZERS.stream()
            .map(name -> "org.springframework.boot." + name)
            // Boot 3 has WebClient's customizer without WebClient.
            .filter(
                name ->
                    ClassUtils.isPresent(name, LOADER)
                        && (hasWebClient || !name.endsWith("WebClientCustomizer")))
            .map(name -> ClassUtils.resolveClassName(name, LOADER))
            .toArray(Class<?>[]::new);
    beans.registerSingleton(
        "ambitBaggageCustomizer", Proxy.newProxyInstance(LOADER, present, this::customize));
  }

  private @Nullable Object customize(Object self, Method method, Object[] arguments)
      throws Throwable {
    if (method.getDeclaringClass() == Object.class) {
      return method.getName().equals("equals") ? self == arguments[0] : method.invoke(this);
    }
    if (method.isDefault()) {
      return InvocationHandler.invokeDefault(self, method, arguments);
    }
    addTo(arguments[0], "from Boot's builders");
    return null;
  }

  @Override
  public Object adopt(Object bean, String name) {
    ClientFields.of(bean).forEach(client -> addTo(client, "in " + name));
    addTo(bean, name);
    if (bean instanceof ObservationRegistry registry && registry != ObservationRegistry.NOOP) {
      registry.observationConfig().observationHandler(afterTracing);
    }
    return bean;
  }

  private void addTo(Object client, String name) {
    if (client instanceof RestTemplate template) {
      addOnce(template.getClientHttpRequestInitializers());
    } else if (client instanceof RestClient.Builder builder) {
      builder.requestInitializers(this::addOnce);
    } else if (client instanceof RestClient built
        && client.getClass().getName().endsWith(".DefaultRestClient")) {
      RestClient.Builder copy = built.mutate();
      // It may be in a static field or a record, so it takes on its copy's settings.
      copy.requestInitializers(
          all -> {
            if (addOnce(all)) {
              PrivateMember.copyFields(copy.build(), built);
            }
          });
    } else if (!reactive.test(client)) {
      return;
    }
    coverage.note("client", name, "sends the allowed baggage");
  }

  private boolean addOnce(List<ClientHttpRequestInitializer> all) {
    return !all.contains(initializer) && all.add(initializer);
  }

  /**
   * Tracing replaces the header as an observation starts. Its scope opens after that, and before
   * the body is written.
   */
  private record AfterTracing(Baggage baggage)
      implements ObservationHandler<ClientRequestObservationContext> {
    @Override
    public boolean supportsContext(Observation.Context context) {
      return context instanceof ClientRequestObservationContext;
    }

    @Override
    public void onScopeOpened(ClientRequestObservationContext context) {
      ClientHttpRequest request = context.getCarrier();
      // The scope is opened again for each task that the call hands over.
      if (request != null && !context.containsKey(AfterTracing.class)) {
        context.put(AfterTracing.class, this);
        baggage.writeOn(request.getURI(), request.getHeaders());
      }
    }
  }
}
