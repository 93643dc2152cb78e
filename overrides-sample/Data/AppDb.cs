namespace OverridesSample.Data;

// It has no DbSet properties: EF would name tables after them, and apps that share a database must agree on the names.
public abstract class AppDb(DbContextOptions options, bool ownsEngineTables) : DbContext(options)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.AddMemberValidator(ownsTables: ownsEngineTables);
        modelBuilder.ApplyConfigurationsFromAssembly(typeof(AppDb).Assembly);

        // Only the app that owns a table adds columns to it.
        if (!ownsEngineTables)
            modelBuilder.Entity<Member>().Ignore(member => member.Phone);
    }
}

// EF keeps one set of migrations for each context type. An app of your own needs only one of these three.
public sealed class SqliteDb(DbContextOptions<SqliteDb> options) : AppDb(options, ownsEngineTables: true);

public sealed class PostgreSqlDb(DbContextOptions<PostgreSqlDb> options) : AppDb(options, ownsEngineTables: true);

/// <summary>On a PostgreSQL database where another app makes the engine's tables. Its migrations make only the sample's own.</summary>
public sealed class GuestDb(DbContextOptions<GuestDb> options) : AppDb(options, ownsEngineTables: false);
