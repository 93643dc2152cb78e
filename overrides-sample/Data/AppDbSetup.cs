namespace OverridesSample.Data;

public static class AppDbSetup
{
    public static void AddAppDb(this WebApplicationBuilder builder)
    {
        var settings = builder.Configuration;
        var connection = settings.GetConnectionString("Default");
        _ = (settings["Database:Provider"] ?? "Sqlite", settings.GetValue("Database:OwnsTables", true)) switch
        {
            ("Sqlite", true) => builder.Services.AddDbContextPool<AppDb, SqliteDb>(options =>
                options.UseSqlite(connection ?? $"Data Source={Path.Combine(builder.Environment.ContentRootPath, "gazette.db")}")),
            ("PostgreSql", true) => builder.Services.AddDbContextPool<AppDb, PostgreSqlDb>(options => options.UseNpgsql(connection)),
            // Each app keeps its own record of the migrations that it has applied.
            ("PostgreSql", false) => builder.Services.AddDbContextPool<AppDb, GuestDb>(options =>
                options.UseNpgsql(connection, npgsql => npgsql.MigrationsHistoryTable("__GazetteMigrations"))),
            _ => throw new InvalidOperationException(
                "Set Database:Provider to Sqlite or PostgreSql. Only PostgreSql takes Database:OwnsTables=false."),
        };
    }
}
