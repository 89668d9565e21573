package dev.ambit.bookshelf;

import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.CompletableFuture;
import org.slf4j.MDC;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
final class Pages {
  private final Lending lending;
  private final Prices prices;

  Pages(Lending lending, Prices prices) {
    this.lending = lending;
    this.prices = prices;
  }

  @GetMapping("/")
  String shelf(Model model) {
    model.addAttribute("shelf", lending.shelf()).addAttribute("count", lending.count());
    return "shelf";
  }

  @GetMapping("/priced")
  String priced(Model model, HttpServletRequest request) {
    MDC.put("branch", "north");
    CompletableFuture<String> price = prices.quote(request.getLocalPort());
    String view = shelf(model);
    model.addAttribute("notice", "Replacing a book costs " + price.join());
    return view;
  }

  @PostMapping("/books/{id}/loans")
  String lend(@PathVariable("id") long id, RedirectAttributes next) {
    lending.lend(id);
    next.addFlashAttribute("notice", "Enjoy it.");
    return "redirect:/";
  }

  @GetMapping("/prices/1")
  @ResponseBody
  String price() throws InterruptedException {
    Thread.sleep(500);
    return "12 euros";
  }
}
