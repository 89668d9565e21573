package dev.ambit.shop;

import dev.ambit.ContextVar;
import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.lazy.Isolated;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/**
 * Streams the catalog as CSV. The rows are made after the servlet has returned, as they are sent.
 */
final class CatalogExport {
  private static final ContextVar<Integer> LINE = ContextVar.withDefault("line", 0);

  private CatalogExport() {}

  static void download(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    // Isolated: wherever it is consumed, it sees this request's customer and keeps its own LINE.
    Stream<String> rows = Isolated.stream(Catalog.products().stream().map(CatalogExport::row));

    response.setContentType("text/csv;charset=UTF-8");
    response.setHeader("Content-Disposition", "attachment; filename=catalog.csv");
    PrintWriter out = response.getWriter();
    AsyncContext async = request.startAsync();
    // Detached, to show that the stream needs no help from the thread that consumes it.
    ContextExecutors.detached(Shop.WORKERS.get())
        .execute(
            () -> {
              try (rows) {
                out.print("line,sku,name,price,exported for\r\n");
                rows.takeWhile(row -> !out.checkError()).forEach(row -> out.print(row + "\r\n"));
              } finally {
                async.complete();
              }
            });
  }

  private static String row(Catalog.Product product) {
    LINE.set(LINE.get() + 1);
    // The apostrophe keeps a spreadsheet from reading a name as a formula.
    String customer = Shop.CUSTOMER.name().replaceFirst("^[=+@\\-\t\r]", "'$0");
    return CSVFormat.RFC4180.format(
        LINE.get(), product.sku(), product.name(), product.price(), customer);
  }
}
