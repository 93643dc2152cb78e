using System.Data.Common;

namespace MemberValidator.Storage;

internal static class DuplicateKey
{
    /// <summary>Whether a write failed on a unique index or a primary key, on any of the three databases.</summary>
    public static bool Caused(Exception? exception)
    {
        for (; exception is not null; exception = exception.InnerException)
        {
            if (exception is DbException database)
            {
                return database.SqlState == "23505"
                    || NumberIn(database, "SqliteExtendedErrorCode") is 1555 or 2067
                    || NumberIn(database, "Number") is 2601 or 2627;
            }
        }

        return false;
    }

    // By reflection, since the engine references no provider.
    private static int? NumberIn(DbException exception, string property) =>
        exception.GetType().GetProperty(property)?.GetValue(exception) as int?;
}
