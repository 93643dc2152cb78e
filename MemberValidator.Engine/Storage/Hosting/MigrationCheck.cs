using System.Data.Common;
using MemberValidator.Jobs;
using MemberValidator.Models;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.Logging;

namespace MemberValidator.Storage;

/// <summary>
/// Holds the jobs back until the database has the engine's tables and columns, and says once that it needs migrating. It tries the
/// tables themselves, since they may come from EnsureCreated, a script or another app's migrations.
/// </summary>
[Singleton]
internal sealed partial class MigrationCheck(IServiceScopeFactory scopes, ILogger<MigrationCheck> logger) : IJobPrecondition
{
    private readonly Lock _starting = new();
    private Task<bool>? _latest;
    private bool _hasComplained;

    // Jobs that ask at the same time share one look, and once it has succeeded there are no more.
    public ValueTask<bool> IsMetAsync(CancellationToken cancellationToken)
    {
        lock (_starting)
        {
            if (_latest is null or { IsFaulted: true } or { IsCanceled: true } or { IsCompletedSuccessfully: true, Result: false })
                _latest = Task.Run(LookAsync, CancellationToken.None);
            return new(_latest.WaitAsync(cancellationToken));
        }
    }

    private static IEnumerable<ITable> TablesOf(DbContext db) => db.Model.GetEntityTypes()
        .Where(model => model.ClrType.IsAssignableTo(typeof(EngineRecord)) || model.ClrType.Assembly == typeof(EngineRecord).Assembly)
        .SelectMany(model => model.GetTableMappings(), (_, mapping) => mapping.Table)
        .Distinct();

    // Columns are named with their table's alias, or SQLite would take a missing one for a string.
    private static string EmptyQueryOf(ITable table, ISqlGenerationHelper sql) =>
        $"SELECT {string.Join(", ", table.Columns.Select(column => $"t.{sql.DelimitIdentifier(column.Name)}"))} "
        + $"FROM {sql.DelimitIdentifier(table.Name, table.Schema)} t WHERE 1 = 0";

    private async Task<bool> LookAsync()
    {
        // A failure here is expected, and is reported below.
        QuietLogging.UpTo(LogLevel.Error);
        await using var scope = scopes.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<EngineDatabase>().Context;
        try
        {
            foreach (var table in TablesOf(db))
                await db.Database.ExecuteSqlRawAsync(EmptyQueryOf(table, db.GetService<ISqlGenerationHelper>()));
        }
        catch (DbException missing) when (DatabaseErrors.IsMissingSchema(missing))
        {
            if (!_hasComplained)
                LogNotMigrated(missing.Message, db.GetType().Name);
            _hasComplained = true;
            return false;
        }

        if (_hasComplained)
            LogMigrated();
        return true;
    }

    [LoggerMessage(LogLevel.Error, "The database lacks some of MemberValidator's tables or columns, so imports, mail and its other jobs "
        + "are waiting ({Cause}). Migrate {Context}: run 'dotnet ef migrations add <name>' if no migration has them yet, and then "
        + "'dotnet ef database update'.")]
    private partial void LogNotMigrated(string cause, string context);

    [LoggerMessage(LogLevel.Information, "The database has MemberValidator's tables now, and its jobs are running.")]
    private partial void LogMigrated();
}
