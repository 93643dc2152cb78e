using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace MemberValidator.Engine.Tests.Hosts.Upgrades;

/// <summary>What is kept beside a stored database.</summary>
/// <param name="WrittenAt">The time to set the clock to, so that nothing in it has expired.</param>
/// <param name="ConfirmationPath">The path of a mailed link that had not been used.</param>
/// <param name="Rows">Every row of every model, as that version read it.</param>
/// <param name="UnsubscribePath">The path of an unsubscribe link that had not been used; null in format 1, which had none.</param>
internal sealed record FormatContents(DateTimeOffset WrittenAt, string ConfirmationPath, JsonObject Rows, string UnsubscribePath = null);

/// <summary>One provider's files in <c>Cases/Formats/{number}</c>.</summary>
internal sealed class StoredFormat(string number, Provider provider)
{
    public static readonly string Folder = Repository.PathTo("MemberValidator.Engine.Tests", "Cases", "Formats");

    private static readonly JsonSerializerOptions Json = new(JsonSerializerOptions.Web)
    {
        WriteIndented = true,
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public FormatContents Contents => JsonSerializer.Deserialize<FormatContents>(File.ReadAllText(ContentsFile), Json);

    private string DatabaseFile => Path.Combine(Folder, number, provider == Provider.Sqlite ? "members.sqlite" : "members.postgresql.sql");

    private string ContentsFile => $"{DatabaseFile}.json";

    /// <summary>Every row of every model in the order of its key, under the model's name.</summary>
    public static JsonObject RowsOf(DbContext db) => new(db.Model.GetEntityTypes().Select(model =>
    {
        var records = (IEnumerable<object>)typeof(DbContext).GetMethod(nameof(db.Set), []).MakeGenericMethod(model.ClrType)
            .Invoke(db, null);
        var rows = records.ToList().Select(db.Entry)
            .OrderBy(entry =>
            string.Join(' ', model.FindPrimaryKey().Properties.Select(key => entry.CurrentValues[key])), StringComparer.Ordinal)
            .Select(entry => entry.Properties.ToDictionary(property => property.Metadata.Name, property => property.CurrentValue));
        return KeyValuePair.Create(model.ClrType.Name, JsonSerializer.SerializeToNode(rows));
    }));

    public async Task RestoreIntoAsync(TestDatabase empty)
    {
        if (provider == Provider.PostgreSql)
        {
            // A dump empties its session's search path, and PgBouncer would hand that session on.
            await empty.RowsAsync($"{await File.ReadAllTextAsync(DatabaseFile)}\nRESET ALL;");
            return;
        }

        await using var stored = new SqliteConnection($"Data Source={DatabaseFile};Mode=ReadOnly;Pooling=false");
        await using var target = (SqliteConnection)await empty.OpenAsync();
        await stored.OpenAsync();
        stored.BackupDatabase(target);
    }

    public async Task WriteAsync(TestDatabase database, FormatContents contents)
    {
        Directory.CreateDirectory(Path.Combine(Folder, number));
        File.Delete(DatabaseFile);
        await File.WriteAllTextAsync(ContentsFile, JsonSerializer.Serialize(contents, Json) + "\n");
        if (provider == Provider.Sqlite)
            await database.RowsAsync($"VACUUM INTO '{DatabaseFile.Replace("'", "''")}'");
        else
            await File.WriteAllLinesAsync(DatabaseFile, await DumpAsync(new NpgsqlConnectionStringBuilder(database.ConnectionString)));
    }

    // Inserts, and no command of psql's own or setting that older servers lack, so that any driver can load it.
    private static async Task<IEnumerable<string>> DumpAsync(NpgsqlConnectionStringBuilder source)
    {
        string[] arguments = ["-h", source.Host, "-p", $"{source.Port}", "-U", source.Username, "--inserts", "-O", "-x", source.Database];
        using var dump = Process.Start(new ProcessStartInfo("pg_dump", arguments)
        {
            RedirectStandardOutput = true,
            Environment = { ["PGPASSWORD"] = source.Password },
        });
        var lines = (await dump.StandardOutput.ReadToEndAsync()).Split('\n');
        await dump.WaitForExitAsync();
        Assert.Equal(0, dump.ExitCode);
        return lines.Where(line => !Regex.IsMatch(line, @"^(\\(un)?restrict |SET \w+_timeout )"));
    }
}
