package dev.ambit.bookshelf;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.csrf;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.user;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.ambit.toolbar.Recorder;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.test.web.servlet.MockMvc;

@SpringBootTest
@AutoConfigureMockMvc
class QueryBudgetTest {
  @Autowired MockMvc mvc;
  @Autowired Recorder recorder;
  @Autowired org.springframework.jdbc.core.JdbcTemplate jdbc;

  @Test
  void aQueryOnAThreadWithNoContextIsCounted() {
    recorder.run("job", () -> CompletableFuture.runAsync(() -> jdbc.execute("select 41")).join());
    assertThatThrownBy(() -> recorder.latest().expect().queriesAtMost(0))
        .hasMessageContainingAll("select 41", "had no context");
  }

  @Test
  void lendingStaysWithinItsBudget() throws Exception {
    mvc.perform(post("/books/1/loans").with(user("reader")).with(csrf()))
        .andExpect(status().is3xxRedirection());
    recorder.latest().expect().queriesAtMost(2).noNPlusOne().noLostContext();
  }

  @Test
  void theShelfDoesNotAndTheFailureSaysWhere() throws Exception {
    mvc.perform(get("/").with(user("reader"))).andExpect(status().isOk());
    assertThatThrownBy(() -> recorder.latest().expect().queriesAtMost(3))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll(
            "GET / ran", "at most 3", "4 x select", "from subject", "Lending.shelf(Lending.java:");
    assertThatThrownBy(() -> recorder.latest().expect().noNPlusOne())
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("Lending.shelf(");
  }
}
