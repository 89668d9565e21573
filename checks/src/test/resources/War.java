import dev.ambit.ContextVar;
import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.scope.Scopes;
import dev.ambit.servlet.AmbitListener;
import jakarta.servlet.annotation.WebListener;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

@WebListener
public class War extends AmbitListener {
  static final ContextVar<String> STATE = ContextVar.withDefault("state", "nothing");
  static final ContextVar<ExecutorService> POOL = ContextVar.named("pool");

  public War() {
    super(
        Lifespan.builder()
            .bind(STATE, "started")
            .open(POOL, Executors::newCachedThreadPool)
            .build());
  }

  @WebServlet("/a")
  public static class Page extends HttpServlet {
    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      Scopes.CURRENT.get().get("session", "cart", Page::new);
      Executor holding = Scopes.CURRENT.get().holding(ContextExecutors.wrap(POOL.get()));
      response.getWriter().print("wrapped: " + read(holding) + ", plain: " + read(POOL.get()));
    }

    private static String read(Executor executor) {
      return CompletableFuture.supplyAsync(STATE::get, executor).join();
    }
  }
}
