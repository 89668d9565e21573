package dev.ambit.shop;

import dev.ambit.inject.Component;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import javax.sql.DataSource;

/**
 * A request's connection. Whatever is not committed when the request's work ends is rolled back.
 */
@Component(scope = "request", proxied = true)
class UnitOfWork implements AutoCloseable {
  private final Connection connection;

  UnitOfWork(DataSource database) throws SQLException {
    connection = database.getConnection();
    connection.setAutoCommit(false);
  }

  synchronized void update(String sql, Object... parameters) throws SQLException {
    try (PreparedStatement statement = Database.prepare(connection, sql, parameters)) {
      statement.executeUpdate();
    }
  }

  synchronized void commit() throws SQLException {
    connection.commit();
  }

  @Override
  public synchronized void close() throws SQLException {
    try (connection) {
      connection.rollback();
    }
  }
}
