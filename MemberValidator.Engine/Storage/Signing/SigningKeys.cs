using System.Security.Cryptography;
using MemberValidator.Models;

namespace MemberValidator.Storage;

/// <summary>The secrets that every app on the database shares, one for each purpose. The first app to need one makes it.</summary>
[Scoped]
internal sealed class SigningKeys(EngineDatabase database)
{
    private readonly Dictionary<string, byte[]> _read = [];
    private readonly HashSet<string> _made = [];

    public async ValueTask<byte[]> GetAsync(string purpose, CancellationToken cancellationToken) =>
        await FindAsync(purpose, cancellationToken) ?? await MakeAsync(purpose, cancellationToken);

    /// <summary>Null if nothing has been signed for the purpose yet. Writes nothing.</summary>
    public async ValueTask<byte[]?> FindAsync(string purpose, CancellationToken cancellationToken)
    {
        if (_read.TryGetValue(purpose, out var known))
            return known;

        var db = database.Context;
        var secret = await db.Query<SigningKey>()
            .Where(key => key.Purpose == purpose).Select(key => key.Secret).FirstOrDefaultAsync(cancellationToken);
        if (secret is null)
            return null;

        // A key that this scope made is lost if its transaction is rolled back, and must then be made again.
        var key = Convert.FromHexString(secret);
        return _made.Contains(purpose) && db.IsInTransaction() ? key : _read[purpose] = key;
    }

    private Task<byte[]> MakeAsync(string purpose, CancellationToken cancellationToken)
    {
        var db = database.Context;
        _made.Add(purpose);
        return db.InTransactionRetryingDuplicatesAsync(
            async () =>
            {
                if (await FindAsync(purpose, cancellationToken) is { } another)
                    return another;

                var made = db.Add(new SigningKey { Purpose = purpose, Secret = RandomNumberGenerator.GetHexString(64) });
                await db.SaveChangesAsync(cancellationToken);
                made.State = EntityState.Detached;
                return Convert.FromHexString(made.Entity.Secret);
            },
            cancellationToken);
    }
}
