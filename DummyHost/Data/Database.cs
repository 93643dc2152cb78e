using Microsoft.EntityFrameworkCore;

namespace DummyHost;

public static class Database
{
    public const string DemoSlug = "demo";

    public static void AddDatabase(this WebApplicationBuilder builder)
    {
        var provider = builder.Configuration["Database:Provider"] ?? "Sqlite";
        var connection = builder.Configuration.GetConnectionString("Default");
        _ = provider.ToUpperInvariant() switch
        {
            "SQLITE" => builder.Services.AddDbContextPool<AppDb, SqliteDb>(options =>
                options.UseSqlite(connection ?? $"Data Source={Path.Combine(builder.Environment.ContentRootPath, "members.db")}")),
            "POSTGRESQL" => builder.Services.AddDbContextPool<AppDb, PostgreSqlDb>(options => options.UseNpgsql(Prepared(connection))),
            "SQLSERVER" => builder.Services.AddDbContextPool<AppDb, SqlServerDb>(options => options.UseSqlServer(connection)),
            _ => throw new InvalidOperationException($"Database:Provider is '{provider}'. Set it to Sqlite, PostgreSql or SqlServer."),
        };
    }

    /// <summary>PostgreSQL takes longer to plan a form's look-up than to run it, so statements that recur are prepared.</summary>
    private static string? Prepared(string? connection) => string.IsNullOrEmpty(connection) ? null : $"Max Auto Prepare=64;{connection}";

    /// <summary>Migrates, and in Development adds the demo client.</summary>
    public static async Task PrepareDatabaseAsync(this WebApplication app)
    {
        await using var scope = app.Services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<AppDb>();
        if (!db.Database.IsSqlite() && string.IsNullOrEmpty(db.Database.GetConnectionString()))
            throw new InvalidOperationException("This Database:Provider needs a connection string. Set ConnectionStrings:Default.");

        // Migrating takes a lock that, on SQLite, a killed process would leave behind; so it is taken only when there is work.
        if ((await db.Database.GetPendingMigrationsAsync()).Any())
            await db.Database.MigrateAsync();
        if (db.Database.IsSqlite())
            await db.Database.ExecuteSqlRawAsync("PRAGMA journal_mode = WAL");

        if (app.Environment.IsDevelopment() && !await db.Set<Client>().AnyAsync(client => client.Slug == DemoSlug))
        {
            db.Add(new Client { Name = "Demo Weekly", Slug = DemoSlug });
            await db.SaveChangesAsync();
        }
    }
}
