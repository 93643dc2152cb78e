namespace MemberValidator.Storage;

/// <summary>Tells the databases apart by name, since the engine references no provider.</summary>
internal static class Providers
{
    public static bool UsesSqlite(this DbContext db) => NameOf(db) == "Microsoft.EntityFrameworkCore.Sqlite";

    public static bool UsesPostgreSql(this DbContext db) => NameOf(db) == "Npgsql.EntityFrameworkCore.PostgreSQL";

    public static bool UsesSqlServer(this DbContext db) => NameOf(db) == "Microsoft.EntityFrameworkCore.SqlServer";

    // EF reads the name from the provider's assembly each time that it is asked.
    private static string? NameOf(DbContext db) =>
        db.Model.GetOrAddRuntimeAnnotationValue("MemberValidator:Provider", static context => context!.Database.ProviderName, db);
}
