package dev.ambit.bookshelf;

import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.ArrayList;
import java.util.List;

/** A book, whose subjects are loaded when they are first read. */
@Entity
public class Book {
  @Id private long id;
  private String title = "";
  private int copies;

  @ElementCollection
  @CollectionTable(name = "subject")
  @Column(name = "name")
  private List<String> subjects = new ArrayList<>();

  protected Book() {}

  public long getId() {
    return id;
  }

  public String getTitle() {
    return title;
  }

  public int getCopies() {
    return copies;
  }

  List<String> subjects() {
    return subjects;
  }

  void lend() {
    copies--;
  }
}
