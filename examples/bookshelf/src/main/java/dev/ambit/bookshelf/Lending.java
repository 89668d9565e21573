package dev.ambit.bookshelf;

import java.util.LinkedHashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** What the library does with its books. */
@Service
public class Lending {
  private static final Logger LOG = LoggerFactory.getLogger(Lending.class);
  private final Books books;

  Lending(Books books) {
    this.books = books;
  }

  /** An N+1: one query for the books, and one more for each book's subjects. */
  @Transactional(readOnly = true)
  public Map<Book, String> shelf() {
    Map<Book, String> shelf = new LinkedHashMap<>();
    for (Book book : books.findAll()) {
      shelf.put(book, String.join(", ", book.subjects()));
    }
    return shelf;
  }

  @Cacheable("counts")
  public long count() {
    return books.count();
  }

  /** Writes first and checks afterwards, so lending a book that is out is rolled back. */
  @Transactional
  public void lend(long id) {
    Book book = books.findById(id).orElseThrow();
    book.lend();
    books.flush();
    if (book.getCopies() < 0) {
      throw new IllegalStateException("No copy of " + book.getTitle() + " is left");
    }
    LOG.info("Lent book {}", id);
  }

  @Scheduled(fixedDelay = 60_000)
  public void takeStock() {
    LOG.info("The shelf has {} books", books.count());
  }
}
