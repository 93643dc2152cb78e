using MemberValidator.Validation;

namespace MemberValidator.Storage;

internal static class Edits
{
    /// <summary>
    /// Makes a change and saves it, or returns why not and leaves the context as it was. Losing a race for a unique value is an ordinary
    /// refusal, and a row that somebody else has just deleted is none.
    /// </summary>
    public static Task<ValidationErrors?> TrySaveAsync(this DbContext db, Action change, CancellationToken cancellationToken) =>
        db.TrySaveAsync(
            () =>
            {
                change();
                return Task.CompletedTask;
            },
            cancellationToken);

    /// <summary>The same for a change that must look or lock first. It may throw <see cref="RecordInvalidException"/> itself.</summary>
    public static async Task<ValidationErrors?> TrySaveAsync(this DbContext db, Func<Task> change, CancellationToken cancellationToken)
    {
        try
        {
            await db.InTransactionRetryingDuplicatesAsync(
                async () =>
                {
                    await change();
                    return await db.SaveChangesAsync(cancellationToken);
                },
                cancellationToken);
            return null;
        }
        catch (RecordInvalidException refused)
        {
            return refused.Errors;
        }
        catch (DbUpdateConcurrencyException lost)
        {
            foreach (var entry in lost.Entries)
            {
                if (await entry.GetDatabaseValuesAsync(cancellationToken) is not null)
                    throw;
            }

            return null;
        }
    }
}
