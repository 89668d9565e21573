package dev.ambit.trial.app;

import java.util.Map;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;

/** Lets a request run the hand-off that is being tried. */
@RestController
class Starts {
  @SuppressWarnings("NonFinalStaticField") // the rows take turns
  static volatile Runnable action;

  @GetMapping("/start")
  String start() {
    action.run();
    return "started";
  }

  @GetMapping("/echo")
  String echo(@RequestHeader Map<String, String> headers) {
    return headers.toString();
  }
}
