package dev.ambit.shop;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** Plain JDBC on the pool that the lifespan opened. */
final class Database {
  private Database() {}

  interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  /** Each start gets an in-memory database of its own, which goes when the pool closes. */
  static HikariDataSource openPool() {
    HikariConfig config = new HikariConfig();
    config.setJdbcUrl("jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_ON_EXIT=FALSE");
    return new HikariDataSource(config);
  }

  static void createTables() throws SQLException {
    try (Connection connection = Shop.DATABASE.get().getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute("runscript from 'classpath:shop.sql' charset 'UTF-8'");
    }
  }

  static <T> List<T> query(String sql, Row<T> row, Object... parameters) {
    try (Connection connection = Shop.DATABASE.get().getConnection();
        PreparedStatement statement = prepare(connection, sql, parameters);
        ResultSet rows = statement.executeQuery()) {
      List<T> results = new ArrayList<>();
      while (rows.next()) {
        results.add(row.read(rows));
      }
      return results;
    } catch (SQLException e) {
      throw new IllegalStateException("A query failed: " + sql, e);
    }
  }

  static PreparedStatement prepare(Connection connection, String sql, Object... parameters)
      throws SQLException {
    PreparedStatement statement = connection.prepareStatement(sql);
    for (int i = 0; i < parameters.length; i++) {
      statement.setObject(i + 1, parameters[i]);
    }
    return statement;
  }
}
