package app;

import dev.ambit.ContextVar;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.servlet.AmbitListener;
import dev.ambit.toolbar.Toolbar;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import org.apache.catalina.startup.Tomcat;

/** Serves one page, and prints it. */
public class Modular extends HttpServlet {
  static final ContextVar<String> STATE = ContextVar.named("state");

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    response.setContentType("text/html");
    response.getWriter().print("<!doctype html><html><head></head>" + STATE.get());
  }

  public static void main(String[] args) throws Exception {
    Toolbar toolbar = Toolbar.builder().enabled(true).build();
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(args[0]);
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    tomcat
        .addContext("", null)
        .addServletContainerInitializer(
            (classes, app) -> {
              AmbitListener.install(app, Lifespan.builder().bind(STATE, "started").build());
              toolbar.install(app);
              app.addServlet("page", new Modular()).addMapping("/");
            },
            null);
    try {
      tomcat.start();
      URI.create("http://127.0.0.1:" + tomcat.getConnector().getLocalPort() + "/")
          .toURL()
          .openStream()
          .transferTo(System.out);
    } finally {
      tomcat.stop();
      tomcat.destroy();
    }
  }
}
