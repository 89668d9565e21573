package dev.ambit.benchmarks.spring;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

/** A row to look up. */
@Entity
public class Shelf {
  @Id long id;
}
