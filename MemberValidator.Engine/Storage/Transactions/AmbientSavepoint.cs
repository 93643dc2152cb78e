namespace MemberValidator.Storage;

internal static class AmbientSavepoint
{
    /// <summary>EF has no savepoints inside a TransactionScope, so without this a halt after the write could not undo it.</summary>
    public static async Task<T> UnderAmbientSavepointAsync<T>(this DbContext db, Func<Task<T>> work, CancellationToken cancellationToken)
    {
        if (db.Database.CurrentTransaction is not null || db.AmbientTransaction() is null || !db.UsesPostgreSql())
            return await work();

        await db.Database.ExecuteSqlRawAsync("SAVEPOINT member_validator", cancellationToken);
        try
        {
            var result = await work();
            await db.Database.ExecuteSqlRawAsync("RELEASE SAVEPOINT member_validator", CancellationToken.None);
            return result;
        }
        catch when (db.AmbientTransaction()?.TransactionInformation.Status == System.Transactions.TransactionStatus.Active)
        {
            await db.Database.ExecuteSqlRawAsync(
                "ROLLBACK TO SAVEPOINT member_validator; RELEASE SAVEPOINT member_validator", CancellationToken.None);
            throw;
        }
    }
}
