using Microsoft.EntityFrameworkCore;

namespace DummyHost;

public abstract class AppDb(DbContextOptions options) : DbContext(options)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.AddMemberValidator();
}

// EF keeps one set of migrations for each context type, so each database has a type of its own.
public sealed class SqliteDb(DbContextOptions<SqliteDb> options) : AppDb(options);

public sealed class PostgreSqlDb(DbContextOptions<PostgreSqlDb> options) : AppDb(options);

public sealed class SqlServerDb(DbContextOptions<SqlServerDb> options) : AppDb(options);
