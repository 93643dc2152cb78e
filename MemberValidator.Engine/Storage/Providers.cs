namespace MemberValidator.Storage;

/// <summary>Tells the databases apart by name, since the engine references no provider.</summary>
internal static class Providers
{
    public static bool UsesSqlite(this DbContext db) => db.Database.ProviderName == "Microsoft.EntityFrameworkCore.Sqlite";

    public static bool UsesPostgreSql(this DbContext db) => db.Database.ProviderName == "Npgsql.EntityFrameworkCore.PostgreSQL";
}
