using System.Data.Common;
using MemberValidator.Storage;

namespace MemberValidator.Verification;

internal static class ContestedWrites
{
    private const int MaxAttempts = 4;

    /// <summary>For work on many addresses that other apps may be writing too: a lost race or a deadlock runs it again.</summary>
    public static async Task<T> InContestedTransactionAsync<T>(this DbContext db, Func<Task<T>> work, CancellationToken cancellationToken)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await db.InTransactionRetryingDuplicatesAsync(work, cancellationToken);
            }
            catch (Exception error) when (attempt < MaxAttempts && (DuplicateKey.Caused(error) || IsDeadlock(error)))
            {
                // A deadlock may have ended the host's whole transaction, and only the host can run that again.
                if (db.IsInTransaction())
                    throw;
            }
        }
    }

    private static bool IsDeadlock(Exception error) => error.GetBaseException() is DbException database
        && (database.SqlState is "40P01" or "40001" || database.GetType().GetProperty("Number")?.GetValue(database) is 1205);
}
