package com.acme.billing;

import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;

import dev.ambit.toolbar.Recorder;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.test.web.servlet.MockMvc;

@SpringBootTest({
  "ambit.thread-locals=com.acme.billing.Tenants#CURRENT",
  "ambit.toolbar.enabled=true"
})
@AutoConfigureMockMvc
class InvoiceTest {
  @Autowired MockMvc mvc;
  @Autowired Recorder recorder;

  @Test
  void anInvoiceIsItsTenants() throws Exception {
    mvc.perform(get("/invoice").header("X-Tenant", "acme"))
        .andExpect(content().string("Invoice for acme"));
    recorder.latest().expect().noLostContext();
  }
}
