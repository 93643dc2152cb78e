using System.Data.Common;
using Microsoft.EntityFrameworkCore.Storage;

namespace MemberValidator.Storage;

/// <summary>Says what a failure means, on any of the three databases and however EF has wrapped it.</summary>
internal static class DatabaseErrors
{
    /// <summary>What the engine's own T-SQL throws when SQL Server refuses it a named lock.</summary>
    public const int SqlServerLockRefused = 51205;

    // SqlException does not say whether it is transient. These are time-outs, lost connections, and a server that is busy or restarting.
    private static readonly HashSet<int> SqlServerOutages =
    [
        -2, -1, 2, 20, 53, 64, 121, 233, 258, 596, 1204, 1222, 4060, 4221, 6005, 10053, 10054, 10060, 10061, 10928, 10929, 18401,
        40143, 40197, 40501, 40540, 40613, 49918, 49919, 49920,
    ];

    /// <summary>A write failed on a unique index or a primary key.</summary>
    public static bool IsDuplicateKey(Exception? exception) => Any(exception, error =>
        error.SqlState == "23505" || SqliteCode(error, extended: true) is 1555 or 2067 || SqlServerNumber(error) is 2601 or 2627);

    /// <summary>The database ended this transaction so that another could go on.</summary>
    public static bool IsDeadlock(Exception? exception) => Any(exception, error =>
        error.SqlState is "40P01" or "40001" || SqlServerNumber(error) is 1205 or 3960 or SqlServerLockRefused);

    /// <summary>The fault is the database's or the network's, so the same work may well succeed later.</summary>
    public static bool IsOutage(Exception? exception) =>
        IsDeadlock(exception)
        || Chain(exception).Any(each => each is TimeoutException or RetryLimitExceededException)
        || Any(exception, error => error.IsTransient || SqliteCode(error) is 5 or 6
            || (SqlServerNumber(error) is { } number && SqlServerOutages.Contains(number)));

    /// <summary>The database itself, or a schema, a table or a column of it, does not exist.</summary>
    public static bool IsMissingSchema(Exception? exception) => Any(exception, error =>
        error.SqlState is "3D000" or "3F000" or "42P01" or "42703" || SqlServerNumber(error) is 207 or 208 or 4060
        || (SqliteCode(error) == 1 && error.Message.Contains("no such ", StringComparison.Ordinal)));

    private static bool Any(Exception? exception, Func<DbException, bool> matches) => Chain(exception).OfType<DbException>().Any(matches);

    private static IEnumerable<Exception> Chain(Exception? exception)
    {
        for (; exception is not null; exception = exception.InnerException)
            yield return exception;
    }

    private static int? SqliteCode(DbException error, bool extended = false) =>
        Read(error, extended ? "SqliteExtendedErrorCode" : "SqliteErrorCode");

    private static int? SqlServerNumber(DbException error) => Read(error, "Number");

    // By reflection, since the engine references no provider.
    private static int? Read(DbException error, string property) => error.GetType().GetProperty(property)?.GetValue(error) as int?;
}
